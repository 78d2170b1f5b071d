import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyAlphaCase, paperSteps } from '../../support/any-alpha.js';
import { bestOfAll, Rprime } from '../../support/oracle.js';
import { expectProblem, useService } from '../../support/service.js';

const { api, databaseUrl } = await useService();
const replica = await useService({ DATABASE_URL: databaseUrl });
const simulate = (body, query = '') => api.post(`/v1/simulations?${query}`).send(body);

test('sessions on two replicas, batches and simulations all follow the paper with any α', async () => {
  const anyList = fc.array(fc.bigInt(0n, 30n), { minLength: 1, maxLength: 7 });
  await fc.assert(
    fc.asyncProperty(anyAlphaCase, anyList, async (given, sizes) => {
      const { setup, objective, speeds } = given;
      const expected = paperSteps(given, sizes).map((machine) => `${machine + 1}`);
      const jobs = sizes.map(String);

      const session = await api.open(setup);
      for (const [i, size] of jobs.entries()) {
        const job = { size, last: i === jobs.length - 1 };
        const { body } = await [api, replica.api][i % 2]
          .post(`${session}/jobs?wait=60`)
          .send(job)
          .expect(201);
        expect(body.machine).toBe(expected[i]);
      }
      const [work, speed] = bestOfAll(objective, speeds, sizes);
      expect((await api.read(`${session}/result`)).optimum.value).toBe(Number(work) / Number(speed));

      const batch = await api.post(`${await api.open(setup)}/jobs/batch?last=true&wait=0`).send({ jobs });
      expect(batch.body.jobs.map(({ machine }) => machine)).toEqual(expected);
      expect((await simulate({ ...setup, jobs })).body.policies[0].assignment).toEqual(expected);
    }),
    { numRuns: 25 },
  );
});

test('with an α, A_α also runs for min-max at s = 3, and reports the general bound', async () => {
  const session = await api.open({ speedRatio: 3, alpha: 0.25 });
  // max((3 + 1) / (1 + 3/4), 1 + 1/4) = 16/7.
  expect(await replica.api.read(session)).toMatchObject({ alpha: 0.25, guarantee: 16 / 7, notes: [] });
  const replies = await api.stream(session, [4, 1, 8]);
  expect(replies.map(({ machine }) => machine)).toEqual(['slow', 'fast', 'fast']);
  expect(replies[2].result).toMatchObject({
    objective: 'min-max',
    policy: 'alpha',
    achieved: 12,
    guarantee: 16 / 7,
  });
});

test('its guarantee needs the last job to be the largest, also where the default needs nothing', async () => {
  const [, { result }] = await api.stream(await api.open({ speedRatio: 3, alpha: 0.25 }), [4, 1]);
  expect(result).toMatchObject({ promiseKept: false, guarantee: null });
});

test('α changes the policy alpha, and no other', async () => {
  const [plain, tuned] = await Promise.all(
    ['', '&alpha=0.6'].map(async (alpha) => (await api.read(`/v1/policies?speedRatio=1.5${alpha}`)).policies),
  );
  expect(plain[0].guarantee).toBeCloseTo(Rprime(1.5), 14);
  expect(tuned[0]).toMatchObject({ policy: 'alpha', guarantee: 1.6, needsPromise: true, typical: 25 / 19 });
  expect(tuned.slice(1)).toEqual(plain.slice(1));
});

test("a simulation takes α in the query or the body, and in both if they're equal", async () => {
  const list = { speedRatio: 2, jobs: [4, 1, 8] };
  const { body } = await simulate(list, 'alpha=0.25').expect(200);
  expect(body.policies[0]).toMatchObject({ guarantee: 2, assignment: ['slow', 'fast', 'fast'] });
  await simulate({ ...list, alpha: '25e-2' }, 'alpha=0.25').expect(200, body);
  expectProblem(await simulate({ ...list, alpha: 0.3 }, 'alpha=0.25'), 400, 'invalid_field', 'they differ');
});

test.each([0, -0.1, 0.5, 1, '1e999999', '1e-41', 'half', '1/3'])(
  'α = %j is refused with the range',
  async (alpha) => {
    for (const request of [
      api.post('/v1/sessions').send({ speedRatio: 2, alpha }),
      simulate({ speeds: [6, 3], alpha, jobs: [1] }),
      api.get('/v1/policies').query({ speedRatio: 2, alpha }),
    ])
      expectProblem(await request, 400, 'invalid_field', '0 < alpha < 1/s = 0.5');
  },
);

test.each([
  [{ speeds: [2, 1, 1], alpha: 0.2 }, 'exactly two machines, not 3'],
  [{ speedRatio: 2, alpha: 0.2, policy: 'guarded' }, 'not "guarded"'],
  [{ speedRatio: 2, alpha: null }, 'but is null'],
])('the session %j is refused with the range', async (body, cause) => {
  const response = await api.post('/v1/sessions').send(body);
  for (const text of [cause, '0 < alpha < 1/s']) expectProblem(response, 400, 'invalid_field', text);
});

test('α is part of what an idempotency key stands for', async () => {
  const create = (alpha) =>
    api.post('/v1/sessions').set('Idempotency-Key', 'k').send({ speedRatio: 2, alpha });
  const { body } = await create(0.25).expect(201);
  await create('25e-2').expect('Idempotent-Replayed', 'true').expect(201, body);
  for (const other of [0.3, undefined]) expectProblem(await create(other), 422, 'idempotency_key_reused');
});

test.each([
  [{ speedRatio: 2 }, [expect.stringMatching(/slow one stays idle.*"reserve" or "greedy"/)]],
  [{ speeds: [3, 2, 1], policy: 'fast-only' }, [expect.stringMatching(/idle.*"reserve" or "greedy"/)]],
  [{ speedRatio: 1.99 }, []],
  [{ speedRatio: 2, objective: 'max-min' }, []],
  [{ speedRatio: 2, policy: 'guarded' }, []],
])('the session %j has a note exactly if equal jobs leave a machine idle', async (setup, notes) => {
  const session = await api.open(setup);
  await api.post(`${session}/jobs/batch`).send(Array(2000).fill(1)).expect(201);
  const { notes: given, machines } = await api.read(session);
  expect(given).toEqual(notes);
  expect(machines.some(({ jobCount }) => jobCount === 0)).toBe(notes.length > 0);
});
