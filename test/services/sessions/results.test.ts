import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomSizes } from '../../support/instances.js';
import { sql } from '../../support/database.js';
import { anyObjective, bruteForce, paperUpper, modelOf, total, valueAt } from '../../support/oracle.js';
import { eventually, expectProblem, hardSizes, useService } from '../../support/service.js';

const { api, databaseUrl } = await useService();
const hasty = await useService({ SOLVER_TIME_LIMIT_MS: '0' });
const patient = await useService({ SOLVER_TIME_LIMIT_MS: '60000' });

async function closeWith(client, jobs, wait = 60) {
  const session = await client.open();
  const { body } = await client
    .post(`${session}/jobs/batch?last=true&wait=${wait}`)
    .send({ jobs })
    .expect(201);
  return { session, result: body.result };
}

test('the optimum equals brute force, optimalMachine reaches it, and a kept promise keeps the bound', async () => {
  const sizes = fc.array(fc.bigInt(0n, 10n ** 6n), { maxLength: 10, size: 'max' });
  await fc.assert(
    fc.asyncProperty(
      anyObjective,
      fc.integer({ min: 10, max: 60 }),
      fc.boolean(),
      sizes,
      async (objective, tenths, fastFirst, list) => {
        const all = [...list, list.reduce((a, b) => (a > b ? a : b), 1n)];
        const model = modelOf(objective, [BigInt(tenths), 10n]);
        const machines = [
          { name: 'slow', speed: 10 },
          { name: 'fast', speed: tenths },
        ];
        const session = await api.open({
          objective,
          machines: fastFirst && tenths > 10 ? machines.reverse() : machines,
        });
        const { result } = (await api.stream(session, all.map(Number))).at(-1);

        const best = bruteForce(model, all);
        const value = Number(best) / (10 * tenths);
        expect(result.optimum).toEqual({ status: 'optimal', value, bound: value, gap: 0 });
        expect(result.ratio).toBeLessThanOrEqual(result.guarantee);
        expect(result.guarantee).toBeCloseTo(paperUpper(objective, tenths / 10), 12);
        const onSlow = (await api.jobsOf(session)).filter(({ optimalMachine }) => optimalMachine === 'slow');
        expect(valueAt(model, total(all), total(onSlow.map(({ size }) => BigInt(size))))).toBe(best);
      },
    ),
    { numRuns: 30 },
  );
});

test('an open session has no result to read or improve', async () => {
  const session = await api.open();
  expectProblem(await api.get(`${session}/result`), 409, 'session_open');
  expectProblem(await api.post(`${session}/optimum`).send({ timeLimitMs: 1 }), 409, 'session_open');
  expectProblem(
    await api.post(`${session}/optimum`).send({ timeLimitMs: 60_001 }),
    400,
    'invalid_field',
    'timeLimitMs',
  );
  expectProblem(await api.get(`${session}/result?wait=61`), 400, 'invalid_field', 'wait');
});

test('a search cut short is bounded, and more time proves it', async () => {
  const sizes = randomSizes(16, 10n ** 12n, 'cut');
  const value = Number(bruteForce(modelOf('min-max', [3n, 2n]), sizes)) / 2;
  const { session, result } = await closeWith(hasty.api, sizes.map(Number));
  expect(result).toMatchObject({ optimum: { status: 'bounded' }, searching: false });
  expect(result.optimum.bound).toBeLessThan(value);
  expect(result.optimum.value).toBeGreaterThanOrEqual(value);
  expect(result.optimum.value).toBeLessThanOrEqual(result.achieved);
  expect(result.optimum.gap).toBeCloseTo(1 - result.optimum.bound / result.optimum.value, 12);

  const { body } = await hasty.api
    .post(`${session}/optimum?wait=60`)
    .send({ timeLimitMs: 50_000 })
    .expect(200);
  expect(body.optimum).toEqual({ status: 'optimal', value, bound: value, gap: 0 });
  await hasty.api.post(`${session}/optimum`).send({ timeLimitMs: 0 }).expect(200, body);
});

test('a shorter further search never makes the result or its schedule worse', async () => {
  const { session } = await closeWith(hasty.api, hardSizes());
  const searchOn = (timeLimitMs) =>
    hasty.api.post(`${session}/optimum?wait=60`).send({ timeLimitMs }).expect(200);
  const { body } = await searchOn(400);
  const jobs = await hasty.api.jobsOf(session);
  expect(body.optimum.status).toBe('bounded');
  expect((await searchOn(0)).body).toEqual(body);
  expect(await hasty.api.jobsOf(session)).toEqual(jobs);
});

test('hard searches stay pending without holding up an easy one, and end when their session is deleted', async () => {
  const hard = await Promise.all(Array.from({ length: 6 }, () => closeWith(patient.api, hardSizes(), 0)));
  expect((await closeWith(patient.api, [3, 4, 5])).result.optimum.status).toBe('optimal');
  for (const { session } of hard) {
    expect(await patient.api.read(`${session}/result?wait=0`)).toMatchObject({
      optimum: { status: 'pending', value: null, bound: null, gap: null },
      ratio: null,
      policies: { length: 5, 0: { achieved: expect.any(Number), ratio: null } },
      searching: true,
    });
    expect((await patient.api.jobsOf(session))[0].optimalMachine).toBeNull();
  }
  const metrics = async () => (await patient.api.get('/metrics')).text;
  expect(await metrics()).toContain('lastcall_pending_results 6');
  for (const { session } of hard) await patient.api.delete(session).expect(204);
  await eventually(metrics).toContain('lastcall_pending_results 0');
});

test('a search that keeps failing ends as bounded, with the online schedule', async () => {
  const session = await api.open();
  await api
    .post(`${session}/jobs/batch`)
    .send({ jobs: [4, 16] })
    .expect(201);
  // This is the row that three replicas leave behind if each dies during the search.
  await sql(
    databaseUrl,
    `WITH closed AS (UPDATE sessions SET status = 'closed', closed_at = now() WHERE id = $1 RETURNING id)
     INSERT INTO results (session_id, status, lane, search_ms, attempts) SELECT id, 'pending', 'quick', 2000, 3 FROM closed`,
    [session.slice(-36)],
  );
  expect((await api.read(`${session}/result?wait=60`)).optimum).toEqual({
    status: 'bounded',
    value: 30,
    bound: 12,
    gap: 0.6,
  });
  expect((await api.jobsOf(session)).map(({ optimalMachine }) => optimalMachine)).toEqual(['slow', 'slow']);
});
