import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomSizes } from '../../support/instances.js';
import { sql } from '../../support/database.js';
import {
  anyObjective,
  anySpeeds,
  bestOfAll,
  sameValue,
  scheduleValue,
  workOf,
} from '../../support/oracle.js';
import { expectProblem, useService } from '../../support/service.js';

const { api, databaseUrl } = await useService();
const replica = await useService({ DATABASE_URL: databaseUrl });
const equal = (count) => Array(count).fill(1);
const times = (count, request) => Promise.all(Array.from({ length: count }, (_, i) => request(i)));

test('a session on three machines, worked by hand', async () => {
  const session = await api.open({ speeds: [2, 1, '1'] });
  expect(await api.read(session)).toMatchObject({
    policy: 'greedy',
    alpha: null,
    speedRatio: 2,
    guarantee: 2,
  });

  const replies = await api.stream(session, [2, 2, 2, 1, 5]);
  expect(replies.map(({ machine, start, finish, loads }) => [machine, start, finish, loads])).toEqual([
    ['1', 0, 1, null],
    ['1', 1, 2, null],
    ['3', 0, 2, null],
    ['2', 0, 1, null],
    ['1', 2, 4.5, null],
  ]);
  const { machines, result } = await replica.api.read(session);
  expect(machines).toEqual([
    { name: '1', speed: 2, load: 4.5, jobCount: 3, available: true },
    { name: '2', speed: 1, load: 1, jobCount: 1, available: true },
    { name: '3', speed: 1, load: 2, jobCount: 1, available: true },
  ]);
  expect(result).toMatchObject({ achieved: 4.5, optimum: { status: 'optimal', value: 3.5 }, guarantee: 2 });
  expect(result.policies.slice(0, 2)).toEqual([
    { policy: 'greedy', achieved: 4.5, ratio: 9 / 7 },
    { policy: 'fast-only', achieved: 6, ratio: 12 / 7 },
  ]);
  expect(await api.jobsOf(session)).toMatchObject(replies.map(({ result: _, ...job }) => job));
});

test('two speeds make two machines, as a speed ratio does', async () => {
  const session = await api.open({ speeds: [1, 2], objective: 'max-min' });
  expect(await api.read(session)).toMatchObject({ policy: 'alpha', alpha: 0.25 });
  expect((await api.stream(session, [4, 4]))[0]).toMatchObject({ machine: '1', loads: [4, 0] });
});

test('the optimum equals brute force, and optimalMachine reaches it', async () => {
  const lists = fc.array(fc.bigInt(0n, 10n ** 6n), { minLength: 1, maxLength: 7, size: 'max' });
  await fc.assert(
    fc.asyncProperty(anyObjective, anySpeeds(3, 5), lists, async (objective, speeds, sizes) => {
      const session = await api.open({ objective, speeds: speeds.map(Number) });
      const { result } = (await api.stream(session, sizes.map(Number))).at(-1);
      const best = bestOfAll(objective, speeds, sizes);
      const value = Number(best[0]) / Number(best[1]);
      expect(result.optimum).toEqual({ status: 'optimal', value, bound: value, gap: 0 });
      const assignment = (await api.jobsOf(session)).map(({ optimalMachine }) => optimalMachine - 1);
      expect(sameValue(scheduleValue(objective, speeds, workOf(speeds, sizes, assignment)), best)).toBe(true);
    }),
    { numRuns: 20 },
  );
});

test('on 256 machines a session agrees with a simulation, and a job stores one amount', async () => {
  const speeds = randomSizes(256, 4000n, 'speeds').map((speed) => `${speed + 500n}e-3`);
  const jobs = randomSizes(2500, 10n ** 6n, 'wide').map((size) => Number(size) / 1000);
  const { body: simulation } = await api
    .post(`/v1/simulations?speeds=${speeds.join(',')}&timeLimitMs=0`)
    .type('text/csv')
    .send(jobs.join('\n'))
    .expect(200);
  const session = await api.open({ speeds });
  await api
    .post(`${session}/jobs/batch`)
    .send({ jobs: jobs.slice(0, 1200) })
    .expect(201);
  const { body } = await replica.api
    .post(`${session}/jobs/batch?last=true&wait=60`)
    .send({ jobs: jobs.slice(1200) })
    .expect(201);

  const scores = ({ policies }) => policies.map(({ policy, achieved }) => [policy, achieved]);
  expect(scores(body.result)).toEqual(scores(simulation));
  const stored = await api.jobsOf(session);
  expect(stored.map(({ machine }) => machine)).toEqual(simulation.policies[0].assignment);
  expect(new Set(stored.map(({ optimalMachine }) => optimalMachine))).toContain('256');
  const widths = 'SELECT DISTINCT cardinality(work) AS width FROM jobs WHERE session_id = $1';
  expect(await sql(databaseUrl, widths, [session.slice(-36)])).toEqual([{ width: 1 }]);
});

test('keyed posts through two replicas are stored once, and each is where greedy puts it in the stored order', async () => {
  const speeds = [4, 4, 2, 2, 1, 1, 1, 1];
  const session = await api.open({ speeds, strict: true });
  const replies = await times(240, (i) =>
    (i % 2 ? api : replica.api)
      .post(`${session}/jobs`)
      .set('Idempotency-Key', `${i % 119}`)
      .send({ size: 1 + (i % 119) })
      .expect(201),
  );
  expectProblem(await api.post(`${session}/jobs`).send({ size: 118, last: true }), 422, 'promise_broken');

  const stored = await api.jobsOf(session);
  expect(stored).toHaveLength(119);
  for (const {
    body: { result: _, ...job },
  } of replies)
    expect(stored[job.seq - 1]).toMatchObject(job);
  const loads = speeds.map(() => 0);
  for (const { size, machine, finish } of stored) {
    const ends = loads.map((load, i) => load + size / speeds[i]);
    expect([finish, ends[machine - 1]]).toEqual([Math.min(...ends), finish]);
    loads[machine - 1] = finish;
  }
});

describe("one machine's jobs", async () => {
  const machines = ['a b', '=c', 'idle'].map((name, i) => ({ name, speed: i < 2 ? 1e6 : 1 }));
  const session = await api.open({ machines });
  await api
    .post(`${session}/jobs/batch?last=true&wait=60`)
    .send({ jobs: equal(2400) })
    .expect(201);
  const all = await api.jobsOf(session);

  test.each(['a b', '=c', 'idle'])('of %s come in pages', async (machine) => {
    const listed = [];
    for (let cursor = ''; cursor !== null;) {
      const { body } = await api.get(`${session}/jobs`).query({ machine, limit: 400, cursor }).expect(200);
      expect(body.jobs).toHaveLength(machine === 'idle' ? 0 : 400);
      listed.push(...body.jobs);
      cursor = body.nextCursor;
    }
    expect(listed).toEqual(all.filter((job) => job.machine === machine));
  });

  test('are exported', async () => {
    const { text } = await api
      .get(`${session}/jobs`)
      .query({ machine: 'a b' })
      .accept('text/csv')
      .expect(200);
    const seqs = text
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => parseInt(row));
    expect(seqs).toEqual(Array.from({ length: 1200 }, (_, i) => 2 * i + 2));
  });

  test('need a name that the session has', async () => {
    expectProblem(
      await api.get(`${session}/jobs?machine=x`),
      400,
      'invalid_field',
      'The machines are "a b", "=c"',
    );
  });
});

test.each([
  [{ speeds: equal(257) }, 'speeds must not have more than 256'],
  [
    { machines: equal(257).map((speed, i) => ({ name: `m${i}`, speed })) },
    'machines must not have more than 256',
  ],
  [{ speeds: [1] }, 'speeds must not have fewer than 2'],
  [{ speeds: [1, 0, 1] }, 'speeds[1] must be from 1e-9'],
  [{ speeds: [2, 1, 1_000_001] }, 'fastest to slowest'],
  [{ speeds: [1, 2], speedRatio: 2 }, 'exactly one of'],
  [{ machines: ['a', 'b', 'a'].map((name) => ({ name, speed: 1 })) }, '"a" is repeated'],
  [
    { speeds: equal(3), policy: 'alpha' },
    '"alpha" does not serve 3 machines. Choose one of greedy, fast-only',
  ],
  [
    { speeds: equal(4), policy: 'guarded', objective: 'max-min' },
    'does not serve 4 machines. Choose one of greedy',
  ],
])('bad machines %# are refused', async (setup, cause) => {
  expectProblem(await api.post('/v1/sessions').send(setup), 400, 'invalid_field', cause);
});
