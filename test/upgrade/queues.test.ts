// Works on the queues that a release left behind. scripts/record-release/queues.ts says what state each is in.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hold, sql } from '../support/database.js';
import { namesIn, openQueue, queueAt, workerAt } from '../support/queues.js';
import { clientFor, useService } from '../support/service.js';
import { RELEASES_WITH_QUEUES, restoreDatabase } from './releases.js';

const ALL_JOBS = ['docs', 'e2e', 'lint', 'types', 'unit', 'ä, =b'];

async function upgradeFrom(release) {
  const DATABASE_URL = await restoreDatabase(release);
  const lessonsBefore = await sql(DATABASE_URL, 'SELECT FROM lessons');
  const { url } = await useService({ DATABASE_URL, API_KEYS: 'ci:secret' });
  const api = clientFor(url, { Authorization: 'Bearer secret' });
  const { queues } = await api.read('/v1/queues');
  const byBuild = Object.fromEntries(
    queues.map(({ build, id }) => [build, queueAt(api, `/v1/queues/${id}`)]),
  );
  return { api, byBuild, lessonsBefore, DATABASE_URL };
}

/** Works a round to its end with these workers, and returns the verdicts and the sorted names that ran. */
async function workWith(workers) {
  const ends = await Promise.all(workers.map((worker) => worker.work()));
  // A queue with backups may give a job to both workers.
  const names = new Set(ends.flatMap<string>(({ ran }) => ran));
  return { verdicts: ends.map(({ passed }) => passed), ran: [...names].sort() };
}

const joinBoth = async (queue) => [await queue.join('gpu'), await queue.join('cpu')];

const upgraded = {};
for (const release of RELEASES_WITH_QUEUES) upgraded[release] = await upgradeFrom(release);

describe.each(RELEASES_WITH_QUEUES)('after an upgrade from %s', (release) => {
  const { api, byBuild, lessonsBefore, DATABASE_URL } = upgraded[release];

  test('a new queue takes its estimates from what its suite remembers', async () => {
    const timings = await api.read('/v1/suites/web/timings');
    const queue = await openQueue(api, {
      suite: 'web',
      speeds: [1],
      jobs: ALL_JOBS.map((name) => ({ name })),
    });
    for (const { name, size } of await queue.jobs()) expect(size).toBeCloseTo(timings[name], 5);
  });

  test('the workers of a half-worked queue carry on, and its failed job keeps it red', async () => {
    const queue = byBuild['half worked'];
    const present = await sql(
      DATABASE_URL,
      `SELECT id FROM queue_workers WHERE queue_id = $1 AND state = 'present' ORDER BY machine`,
      [queue.path.slice(-36)],
    );
    const [gpu, cpu] = present.map(({ id }) => workerAt(api, `${queue.path}/workers/${id}`));
    expect(namesIn(await gpu.next())).toEqual(['types']);
    expect(await workWith([gpu, cpu])).toEqual({
      verdicts: [false, false],
      ran: ['docs', 'lint', 'types', 'unit'],
    });
    expect((await queue.jobs()).find(({ name }) => name === 'unit').losses).toBe(1);
    expect(await queue.result()).toMatchObject({ failedCount: 1, failures: [{ jobs: ['ä, =b'] }] });
  });

  test('stored jobs show their attempts, and one that passed in a rerun is flaky', async () => {
    const history = async (build) =>
      new Set(
        (await byBuild[build].jobs()).map(({ round, attempts, flaky }) => [round, attempts, flaky].join()),
      );
    expect(await history('untouched')).toEqual(new Set(['1,0,false']));
    expect(await history('failed')).toEqual(new Set(['1,1,false']));
    expect(await history('passed in round 2')).toEqual(new Set(['1,1,false', '2,2,true']));
  });

  test('the first round of a stored rerun is rebuilt from its leases', async () => {
    const { path } = byBuild['passed in round 2'];
    const { jobs } = await api.read(`${path}/jobs?round=1`);
    const { failures, achieved } = await api.read(`${path}/result?round=1`);
    const failed = failures.flatMap(({ jobs, machine, lease }) =>
      jobs.map((name) => ({ name, machine, lease })),
    );
    expect(jobs.filter(({ state }) => state !== 'passed')).toMatchObject(
      failed.map((job) => ({ ...job, state: 'failed', round: 1, attempts: 1, flaky: false })),
    );
    for (const { start, finish } of jobs)
      expect(0 <= start && start < finish && finish <= achieved + 1e-6).toBe(true);
  });

  test('the rebuilding gives the statuses that the release itself had stored for its finished rounds', async () => {
    const script = readFileSync('prisma/migrations/20261230000100_past_statuses/migration.sql', 'utf8');
    const rows = (
      table,
    ) => `SELECT queue_id, job, state, lease, losses, machine, start::numeric(9, 6), finish::numeric(9, 6)
      FROM ${table} WHERE round = 1 AND queue_id IN (SELECT id FROM queues WHERE build IN ('passed', 'failed')) ORDER BY 1, 2`;
    const expected = await sql(DATABASE_URL, rows('queue_standings'));
    const { client } = await hold(
      DATABASE_URL,
      `UPDATE queues SET round = round + 1; UPDATE queue_standings SET round = round + 1;
       DROP TABLE queue_past_statuses; ${script}`,
    );
    expect(expected.length).toBeGreaterThan(0);
    expect((await client.query(rows('queue_past_statuses'))).rows).toEqual(expected);
  });

  test.each([
    ['untouched', 1, ['e2e', 'new']],
    ['failed', 2, ['lint', 'unit']],
    ['passed', 2, ALL_JOBS],
    ['passed in round 2', 3, ALL_JOBS],
  ])('the build "%s" goes on with round %i, which runs %j', async (build, round, ran) => {
    expect(await workWith(await joinBoth(byBuild[build]))).toEqual({ verdicts: [true, true], ran });
    expect(await byBuild[build].result()).toMatchObject({ round, passed: true, searching: false });
  });

  test('a finished round that nobody had asked about gets its optimum, and its suite learns from it', async () => {
    expect(lessonsBefore).toHaveLength(1);
    const { achieved, optimum, leaseCount } = await byBuild['not analysed'].result();
    expect(leaseCount).toBe(6);
    expect(optimum.value).toBeGreaterThan(achieved / 2);
    const timings = await api.read('/v1/suites/yet%20to%20learn/timings');
    expect(Object.keys(timings).sort()).toEqual(ALL_JOBS);
    // The two took 400 and 40 ms at speed 1.
    expect(timings.e2e / timings.docs).toBeGreaterThan(5);
  });
});
