import { expect, onTestFinished, test, vi } from 'vitest';
import { RequestBatcher } from '../../../src/services/queues/batching/request-batcher.js';
import { hold, sql, waitersFor } from '../../support/database.js';
import { jobsNamed, namesIn, openQueue } from '../../support/queues.js';
import { eventually, expectProblem, startService, useService } from '../../support/service.js';

const { api, databaseUrl } = await useService();

const build = (...names) =>
  openQueue(api, { speeds: [1], suite: crypto.randomUUID(), build: '1', jobs: jobsNamed(...names) });

async function workRound(queue, failing) {
  const worker = await queue.join('1');
  for (let reply = await worker.next(); reply.state === 'work';) {
    const results = namesIn(reply).map((name) => ({
      name,
      passed: !failing.includes(name),
      message: `${name} broke`,
    }));
    reply = await worker.next({ lease: reply.lease, results });
  }
}

test('each round shows its jobs, its export and its chart as they were when it ended', async () => {
  const queue = await build('a', 'b', 'c');
  const readAll = async (query) => ({
    jobs: await api.read(`${queue.path}/jobs?${query}`),
    failed: await api.read(`${queue.path}/jobs?state=failed&${query}`),
    csv: (await api.get(`${queue.path}/jobs?${query}`).accept('text/csv').expect(200)).text,
    chart: String((await api.get(`${queue.path}/schedule.svg?${query}`).expect(200)).body),
  });
  const atTheTime = [];
  for (const failing of [['b', 'c'], ['c'], [], ['a']]) {
    await workRound(queue, failing);
    await queue.result();
    atTheTime.push(await readAll(''));
  }
  expect(atTheTime[0].failed.jobs.map(({ message }) => message)).toEqual(['b broke', 'c broke']);
  expect(atTheTime[1].chart).toContain('Round 2, failed');

  await queue.join('1');
  for (const [i, expected] of atTheTime.entries()) expect(await readAll(`round=${i + 1}`)).toEqual(expected);
  for (const route of ['jobs', 'schedule.svg', 'result'])
    expectProblem(await api.get(`${queue.path}/${route}?round=6`), 400, 'invalid_field', 'The latest is 5');
});

test('a result is kept for its round if the rerun begins in the same commit', async () => {
  const queue = await build('a');
  const worker = await queue.join('1');
  const lease = await worker.next();
  const lock = await hold(databaseUrl, `SELECT FROM queues WHERE id = '${queue.path.slice(-36)}' FOR UPDATE`);
  const failing = worker.fail(lease);
  await eventually(() => waitersFor(lock)).toBe(1);
  const submit = vi.spyOn(RequestBatcher.prototype, 'submit');
  onTestFinished(() => submit.mockRestore());
  const joining = queue.join('1');
  await eventually(() => submit.mock.calls.length).toBe(1);
  await lock.release();
  await Promise.all([failing, joining]);

  const versions = 'SELECT DISTINCT version FROM queue_rounds WHERE queue_id = $1';
  expect(await sql(databaseUrl, versions, [queue.path.slice(-36)])).toHaveLength(1);
  expect((await api.read(`${queue.path}/jobs?round=1`)).jobs).toMatchObject([{ state: 'failed', round: 1 }]);
  expect(await queue.jobs()).toMatchObject([{ state: 'waiting', round: 2 }]);
});

// A plan that read the queue's other jobs for each job would run into the statement timeout.
test('a filter can pass over all 100,000 jobs of a rerun, whatever plan Postgres picks', async () => {
  const queue = await openQueue(api, {
    speeds: [1],
    jobs: Array.from({ length: 100_000 }, (_, i) => `job ${i}`),
  });
  const id = queue.path.slice(-36);
  await sql(
    databaseUrl,
    `INSERT INTO queue_past_statuses SELECT queue_id, job, 1, 'passed', 1, 0, 0, 0, 1, 1, NULL, false
     FROM queue_jobs WHERE queue_id = '${id}';
     INSERT INTO queue_standings (queue_id, job, version, round, state, losses)
     SELECT queue_id, job, 1, 2, 'waiting', 0 FROM queue_jobs WHERE queue_id = '${id}';
     UPDATE queues SET round = 2 WHERE id = '${id}'`,
  );
  for (const statement of ['SELECT', 'ANALYZE queue_jobs, queue_standings, queue_past_statuses']) {
    await sql(databaseUrl, statement);
    for (const query of ['round=1&state=waiting', 'round=2&state=passed'])
      expect((await api.read(`${queue.path}/jobs?${query}`)).jobs).toEqual([]);
  }

  // With unlucky statistics, Postgres does not walk the primary key in order. This setting has the same effect.
  const url = new URL(databaseUrl);
  url.searchParams.set('options', '-c enable_indexscan=off');
  const misled = await startService({ DATABASE_URL: url.href });
  onTestFinished(misled.stop);
  const { jobs } = await misled.api.read(`${queue.path}/jobs?round=1&search=9999`);
  const expected = Array.from({ length: 100_000 }, (_, i) => `job ${i}`).filter((name) =>
    name.includes('9999'),
  );
  expect(jobs.map(({ name, state }) => [name, state])).toEqual(expected.map((name) => [name, 'passed']));
});
