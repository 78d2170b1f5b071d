import { describe, expect, test } from 'vitest';
import { randomSizes } from '../../support/instances.js';
import { bestRatio } from '../../scheduling/best-ratio.js';
import { sql } from '../../support/database.js';
import { R } from '../../support/oracle.js';
import { expectProblem, hardSizes, useService } from '../../support/service.js';

const { api, databaseUrl } = await useService();
const simulate = async (body) => (await api.post('/v1/simulations').send(body).expect(200)).body;

describe('a simulation', () => {
  test('plays the largest job last, answers in the order of the request, and stores nothing', async () => {
    expect(
      await simulate({
        objective: 'max-min',
        speedRatio: 2,
        jobs: [5, { size: 4, name: 'a' }, '1'],
        largestLast: true,
      }),
    ).toEqual({
      optimum: { status: 'optimal', value: 6, bound: 6, gap: 0 },
      promiseKept: true,
      optimalAssignment: ['fast', 'slow', 'fast'],
      policies: [
        { policy: 'alpha', achieved: 6, ratio: 1, guarantee: 2, assignment: ['fast', 'slow', 'fast'] },
        { policy: 'guarded', achieved: 6, ratio: 1, guarantee: 2, assignment: ['fast', 'slow', 'fast'] },
        { policy: 'greedy', achieved: 4, ratio: 1.5, guarantee: 3, assignment: ['slow', 'fast', 'slow'] },
        { policy: 'reserve', achieved: 6, ratio: 1, guarantee: 2, assignment: ['fast', 'slow', 'fast'] },
      ],
      jobs: [
        { name: null, size: 5 },
        { name: 'a', size: 4 },
        { name: null, size: 1 },
      ],
      notes: [],
    });
    expect(await sql(databaseUrl, 'SELECT FROM sessions')).toEqual([]);
  });

  test('of a long list agrees with a session under each policy', async () => {
    const jobs = randomSizes(3000, 10n ** 6n, 'long').map((size) => Number(size) / 1000);
    const { optimum, promiseKept, policies } = await simulate({ speedRatio: 1.3, jobs });
    expect(policies.map(({ policy }) => policy)).toEqual([
      'alpha',
      'guarded',
      'greedy',
      'fast-only',
      'reserve',
    ]);
    const scores = policies.map(({ policy, achieved, ratio }) => ({ policy, achieved, ratio }));
    for (const { policy, assignment, ...score } of policies) {
      const session = await api.open({ speedRatio: 1.3, policy });
      const { body } = await api.post(`${session}/jobs/batch?last=true&wait=60`).send({ jobs }).expect(201);
      expect(body.jobs.map(({ machine }) => machine)).toEqual(assignment);
      expect(body.result).toMatchObject({ ...score, optimum, promiseKept, policies: scores });
    }
  });

  test('with no time to search is bounded, and no policy beats its optimum', async () => {
    const { optimum, policies } = await simulate({ speedRatio: 1, jobs: hardSizes(), timeLimitMs: 0 });
    expect(optimum.status).toBe('bounded');
    for (const { ratio } of policies) expect(ratio).toBeGreaterThanOrEqual(1);
  });

  test('reads CSV and NDJSON, with the other fields in the query', async () => {
    const machines = [
      { name: 'gpu', speed: 3 },
      { name: 'cpu', speed: 2 },
    ];
    const expected = await simulate({ machines, jobs: [6, 1.5, 2], largestLast: true });
    const post = (type) =>
      api
        .post('/v1/simulations')
        .query({ machines: JSON.stringify(machines), largestLast: true })
        .type(type);
    await post('text/csv')
      .send('id;Duration\n1;6\n2;1,5\n3;2')
      .expect(200, { ...expected, ignoredColumns: ['id'] });
    await post('application/x-ndjson').send('6\n{"size":1.5}\n\n"2"\n').expect(200, expected);
  });

  test('takes a setting from both the query and the body, where the two agree', async () => {
    const body = {
      machines: [
        { name: '1', speed: 2 },
        { name: '1.0', speed: 1 },
      ],
      largestLast: true,
      jobs: [1],
    };
    const post = (machines) =>
      api
        .post('/v1/simulations')
        .query({ machines: JSON.stringify(machines), largestLast: true })
        .send(body);
    await post([
      { speed: '2.0', name: '1' },
      { name: '1.0', speed: '1e0' },
    ]).expect(200);
    await post([
      { name: '1.0', speed: 2 },
      { name: '1', speed: 1 },
    ]).expect(400);
  });

  test.each([
    ['', { speedRatio: 2, jobs: [] }, 'no jobs'],
    ['', { jobs: [1] }, 'exactly one of'],
    ['', { speedRatio: 2, jobs: [1], policy: 'alpha' }, 'unknown field "policy"'],
    ['?speedRatio=3', { speedRatio: 2, jobs: [1] }, 'both the query and the body'],
  ])('refuses bad input %#', async (query, body, cause) => {
    expectProblem(await api.post(`/v1/simulations${query}`).send(body), 400, 'invalid_field', cause);
  });
});

test.each([
  [
    'objective=max-min&speedRatio=2',
    { alpha: 0.25, beta: 0.5, lower: 2, upper: 2, tight: true, best: 2, online: 3 },
  ],
  [
    'objective=max-min&speedRatio=6',
    { lower: expect.closeTo(2.324718, 6), upper: expect.closeTo(R(6), 12), tight: false, online: 7 },
  ],
  [
    'objective=max-min&speedRatio=7',
    {
      lower: expect.closeTo(2.32472, 5),
      best: expect.closeTo(2.36992, 5),
      upper: expect.closeTo(2.38278, 5),
    },
  ],
  ['speedRatio=1', { lower: Math.SQRT2, upper: Math.SQRT2, tight: true, online: 1.5 }],
  ['speedRatio=2', { alpha: null, beta: null, lower: 1.4, upper: 1.5, tight: false, best: 1.4, online: 1.5 }],
  ['speedRatio=4', { lower: 1.25, upper: 1.25, tight: true }],
])('GET /v1/bounds?%s gives the known bounds', async (query, expected) => {
  expect(await api.read(`/v1/bounds?${query}`)).toMatchObject(expected);
});

describe('the adversary', () => {
  const play = (body) => api.post('/v1/adversary').send(body);

  test('plays case a of Lemma 7, one move at a time', async () => {
    const open = {
      done: false,
      source: 'Epstein and Ye, Lemma 7, case a',
      lower: 1.25,
      achieved: null,
      optimum: null,
      ratio: null,
      optimumStatus: null,
    };
    const first = { size: 1, last: false, machine: 'fast' };
    await play({ speedRatio: 4, moves: [] }).expect(200, { ...open, jobs: [{ ...first, machine: null }] });
    await play({ speedRatio: 4, moves: ['fast'] }).expect(200, {
      ...open,
      jobs: [first, { size: 4, last: true, machine: null }],
    });
    const { body } = await play({ speedRatio: 4, moves: ['fast', 'fast'] }).expect(200);
    expect(body).toMatchObject({
      done: true,
      achieved: 5,
      optimum: 4,
      ratio: 1.25,
      optimumStatus: 'optimal',
    });
  });

  test("forces more than the paper's lower bound for max-min at s = 7", async () => {
    const setup = { objective: 'max-min', speedRatio: 7 };
    const { body } = await play({ ...setup, moves: ['slow', 'slow', 'slow', 'fast'] }).expect(200);
    expect(body).toMatchObject({ jobs: [1, 1, 1, 1].map((size) => ({ size })), done: true, ratio: 3 });

    const moves = ['slow', 'fast', 'slow', 'slow', 'slow', 'fast'];
    const { lower, ratio } = (await play({ ...setup, moves }).expect(200)).body;
    expect([lower, ratio]).toEqual(Array(2).fill(expect.closeTo(2.36992, 5)));
    const held = (await play({ ...setup, policy: 'reserve', maxRatio: lower }).expect(200)).body;
    expect(held.ratio).toBeLessThanOrEqual(lower);
  });

  test.each([
    ['max-min', 1.5, 'alpha'],
    ['max-min', 1.998, 'greedy'],
    ['max-min', 7.5, 'guarded'],
    ['min-max', 1.2, 'fast-only'],
    ['min-max', 1.9, 'alpha'],
  ])(
    'forces the lower bound for %s at %s on %s, and a session agrees',
    async (objective, speedRatio, policy) => {
      const { body } = await play({ objective, speedRatio, policy }).expect(200);
      expect(body.ratio).toBeGreaterThan(bestRatio(objective, speedRatio) - 1e-3);
      expect(body.lower).toBeCloseTo(bestRatio(objective, speedRatio), 12);
      await play({ objective, speedRatio, moves: body.jobs.map(({ machine }) => machine) }).expect(200, body);

      const session = await api.open({ objective, speedRatio, policy, strict: true });
      const jobs = body.jobs.map(({ size, last }) => ({ size, last }));
      const batch = await api.post(`${session}/jobs/batch?wait=60`).send({ jobs }).expect(201);
      expect(batch.body).toMatchObject({
        jobs: body.jobs,
        result: { achieved: body.achieved, ratio: expect.closeTo(body.ratio, 9) },
      });
    },
  );

  test.each([
    [{ speedRatio: 4 }, 'exactly one of policy and moves'],
    [{ speedRatio: 4, policy: 'alpha', moves: [] }, 'exactly one of policy and moves'],
    [{ speedRatio: 4, moves: ['fast', 'fast', 'fast'] }, 'ends after 2'],
    [{ speedRatio: 4, moves: ['left'] }, 'moves[0] must be one of slow, fast'],
    [{ speedRatio: 4, objective: 'max-min', policy: 'fast-only' }, 'does not serve'],
  ])('refuses %j', async (body, cause) => {
    expectProblem(await play(body), 400, 'invalid_field', cause);
  });
});

test("the max-min figure has an inset that shows the best ratio between the paper's two bounds", async () => {
  const { body } = await api.get('/v1/bounds.svg?objective=max-min').expect(200);
  const paths = [...String(body).matchAll(/<path d="M([^"]+)" fill="none"/g)];
  const [best, upper, lower] = paths.map(([, points]) =>
    points.split(' ').map((xy) => Number(xy.split(',')[1])),
  );
  // In SVG, y grows downwards.
  expect(best.every((y, i) => upper[i] <= y && y <= lower[i])).toBe(true);
  expect(best.some((y, i) => upper[i] + 10 < y && y < lower[i] - 10)).toBe(true);
});
