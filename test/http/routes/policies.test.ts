import { expect, test } from 'vitest';
import { R, Rprime } from '../../support/oracle.js';
import { expectProblem, useService } from '../../support/service.js';

const { api, databaseUrl } = await useService();
const replica = await useService({ DATABASE_URL: databaseUrl });
const policiesAt = async (query) => (await api.read(`/v1/policies?${query}`)).policies;
const row = (policy, guarantee, needsPromise, typical) => ({
  policy,
  description: expect.any(String),
  guarantee,
  needsPromise,
  typical,
});

test('lists the available policies with their guarantees', async () => {
  expect(await policiesAt('speedRatio=2')).toEqual([
    row('alpha', 1.5, false, 1.5),
    row('guarded', 1.5, false, 1),
    row('greedy', 1.5, false, 1),
    row('fast-only', 1.5, false, 1.5),
    row('reserve', 1.4, true, 1),
  ]);
  expect(await policiesAt('speeds=1,1,1')).toEqual([
    row('greedy', 5 / 3, false, 1),
    row('fast-only', 3, false, 3),
    row('reserve', 1.5, true, 1.125),
  ]);
  expect((await policiesAt('objective=max-min&speeds=2, 1&maxRatio=2.5')).at(-1)).toEqual(
    row('reserve', 2.5, true, 10 / 9),
  );
});

test.each([
  ['', 'exactly one of'],
  ['speeds=2', 'Give 2 to 256 machines, not 1'],
  ['speeds=2,,1', 'speeds[1] must be a decimal number'],
  ['speeds=2,1&maxRatio=1.39', 'from 1.4, the least'],
  ['speeds=2,1&maxRatio=-1', 'from 1.4, the least'],
  ['objective=max-min&speeds=2,1&maxRatio=0', 'from 2, the least'],
  ['objective=max-min&speeds=7,1&maxRatio=2.3699', 'from 2.36992'],
])('the query "%s" is refused', async (query, cause) => {
  expectProblem(await api.get(`/v1/policies?${query}`), 400, 'invalid_field', cause);
});

test.each(
  [
    [1, 1.1],
    [1, 1.3],
    [1, 1.7],
    [1, 1.9],
    [3, 2, 1],
    [5, 3, 3],
    [7, 2, 2, 1],
  ].map((speeds) => [speeds]),
)('on %j a reported guarantee can be passed as maxRatio, whichever way it was rounded', async (speeds) => {
  for (const objective of ['min-max', 'max-min']) {
    const query = `objective=${objective}&speeds=${speeds.join()}`;
    const offers = await policiesAt(query);
    const [greedy, reserve] = ['greedy', 'reserve'].map((name) =>
      offers.find(({ policy }) => policy === name),
    );
    expect((await policiesAt(`${query}&maxRatio=${reserve.guarantee}`)).at(-1)).toEqual(reserve);
    expect((await policiesAt(`${query}&maxRatio=${greedy.guarantee}`)).at(-1)).toEqual({
      ...greedy,
      policy: 'reserve',
      description: reserve.description,
    });
  }
});

test('a session keeps its maxRatio on every replica, and a simulation agrees', async () => {
  const setup = { speeds: [1, 2], maxRatio: '1.45' };
  const session = await api.open({ ...setup, policy: 'reserve' });
  expect(await replica.api.read(session)).toMatchObject({ guarantee: 1.45, share: 0.9, alpha: null });

  // The second job takes the fast machine to 90% of the work, which the least ratio would not allow.
  const replies = await replica.api.stream(session, [1, 9, 20]);
  expect(replies.map(({ machine }) => machine)).toEqual(['1', '2', '2']);
  expect(replies[2].result).toMatchObject({ achieved: 14.5, ratio: 1.45, guarantee: 1.45 });

  const simulate = async (body) =>
    (
      await api
        .post('/v1/simulations')
        .send({ ...body, jobs: [1, 9, 20] })
        .expect(200)
    ).body.policies.at(-1);
  expect(await simulate(setup)).toMatchObject({ policy: 'reserve', ratio: 1.45, guarantee: 1.45 });
  expect(await simulate({ speeds: [1, 2] })).toMatchObject({ guarantee: 1.4, assignment: ['1', '1', '2'] });
});

test.each([
  ['max-min', 5.8],
  ['max-min', 6.6],
  ['max-min', 7],
  ['max-min', 8],
  ['max-min', 9],
  ['min-max', 1.2],
  ['min-max', 1.7],
  ['min-max', 3],
])(
  'for %s at s = %s, best is taken as maxRatio and reported as the guarantee',
  async (objective, speedRatio) => {
    const query = `objective=${objective}&speedRatio=${speedRatio}`;
    const { best } = await api.read(`/v1/bounds?${query}`);
    expect((await api.read(`/v1/policies?${query}&maxRatio=3`)).leastMaxRatio).toBe(best);
    expect((await policiesAt(`${query}&maxRatio=${best}`)).at(-1).guarantee).toBe(best);

    const setup = { objective, speedRatio, maxRatio: best };
    const session = await api.open({ ...setup, policy: 'reserve' });
    expect((await replica.api.read(session)).guarantee).toBe(best);
    expect((await replica.api.stream(session, [1, 2])).at(-1).result.guarantee).toBe(best);
    const { body } = await api
      .post('/v1/simulations')
      .send({ ...setup, jobs: [1, 2] })
      .expect(200);
    expect(body.policies.at(-1).guarantee).toBe(best);
  },
);

test("where the paper's max-min bounds differ, reserve keeps its upper bound unless maxRatio is lower", async () => {
  // With a job of size 1 on the slow machine, the fast one may take up to ρ − 1, where ρ is the guarantee. That is
  // 1.383 by default and 1.37 at maxRatio 2.37, so a job of 1.38 tells the two apart.
  const outcomeAt = async (maxRatio) => {
    const session = await api.open({ objective: 'max-min', speedRatio: 7, policy: 'reserve', maxRatio });
    const [, second, last] = await api.stream(session, [1, 1.38, 20]);
    return [second.machine, last.result.guarantee];
  };
  expect(await outcomeAt(undefined)).toEqual(['fast', expect.closeTo(R(7), 14)]);
  expect(await outcomeAt(2.37)).toEqual(['slow', 2.37]);
});

test('a broken promise voids the guarantee, unless maxRatio is so large that reserve acts as greedy', async () => {
  const guaranteeAt = async (maxRatio) => {
    const session = await api.open({ speeds: [2, 1, 1], policy: 'reserve', maxRatio });
    return (await api.stream(session, [5, 1])).at(-1).result.guarantee;
  };
  expect([await guaranteeAt(1.9), await guaranteeAt(7)]).toEqual([null, 2]);
});

test("below the breakpoint s₄ ≈ 1.466, reserve has the paper's ratio", async () => {
  const { guarantee, alpha, share } = await api.read(await api.open({ speedRatio: 1.2, policy: 'reserve' }));
  expect([guarantee, alpha + 1, share / 1.2 + 1]).toEqual(Array(3).fill(expect.closeTo(Rprime(1.2), 12)));
});

test('only reserve takes maxRatio, and a retry with the same key must repeat it', async () => {
  const create = (body) =>
    api
      .post('/v1/sessions')
      .set('Idempotency-Key', 'k')
      .send({ speedRatio: 2, ...body });
  expectProblem(await create({ maxRatio: 1.45 }), 400, 'invalid_field', 'not "alpha"');
  await create({ policy: 'reserve', maxRatio: 1.45 }).expect(201);
  await create({ policy: 'reserve', maxRatio: '145e-2' }).expect('Idempotent-Replayed', 'true');
  expectProblem(await create({ policy: 'reserve' }), 422, 'idempotency_key_reused');
});

test('the adversary forces reserve to the lower bound, or to maxRatio if that is higher', async () => {
  const play = (body) => api.post('/v1/adversary').send({ speedRatio: 2, ...body });
  expect((await play({ policy: 'reserve' }).expect(200)).body).toMatchObject({
    lower: 1.4,
    ratio: expect.closeTo(1.4, 9),
  });
  expect((await play({ policy: 'reserve', maxRatio: 1.5 }).expect(200)).body.ratio).toBe(1.5);
  expectProblem(await play({ moves: [], maxRatio: 1.5 }), 400, 'invalid_field', 'maxRatio');
});

test.each([
  ['max-min', 1, 'Lemma 3, case a'],
  ['max-min', 1.5, 'Lemma 3, case b'],
  ['max-min', 3, 'Lemma 3, case c'],
  ['max-min', 5.8, 'Lemma 6'],
  ['max-min', 7, 'docs/proofs.md, The game for U(s)'],
  ['max-min', 9, 'Lemma 3, case c'],
  ['min-max', 1, 'Lemma 3, case a'],
  ['min-max', 1.2, 'Lemma 7, case d'],
  ['min-max', 1.7, 'Lemma 7, case c'],
  ['min-max', 2.5, 'Lemma 7, case b'],
  ['min-max', 3, 'Lemma 7, case a'],
])('the game for %s at s = %s is from %s', async (objective, speedRatio, source) => {
  const { body } = await api.post('/v1/adversary').send({ objective, speedRatio, moves: [] }).expect(200);
  expect(body.source).toContain(source);
});
