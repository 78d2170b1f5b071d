import { describe, expect, test } from 'vitest';
import { sql } from '../../support/database.js';
import { expectProblem, useService } from '../../support/service.js';

const { api, databaseUrl } = await useService();
const machines = (...speeds) => speeds.map((speed, i) => ({ name: 'ab'[i], speed }));

describe('creating a session', () => {
  test('answers with every field of a new session', async () => {
    const { body, headers } = await api
      .post('/v1/sessions')
      .send({ objective: 'max-min', speedRatio: 2 })
      .expect(201);
    expect(body).toEqual({
      id: expect.any(String),
      name: null,
      status: 'open',
      objective: 'max-min',
      policy: 'alpha',
      strict: false,
      speedRatio: 2,
      alpha: 0.25,
      share: null,
      guarantee: 2,
      adjusted: false,
      version: 0,
      jobCount: 0,
      machines: [
        { name: 'slow', speed: 0.5, load: 0, jobCount: 0, available: true },
        { name: 'fast', speed: 1, load: 0, jobCount: 0, available: true },
      ],
      createdAt: expect.any(String),
      closedAt: null,
      result: null,
      notes: [],
    });
    expect(headers.location).toBe(`/v1/sessions/${body.id}`);
    expect(await api.read(headers.location)).toEqual(body);
  });

  test('keeps named machines in their order, and a job takes size / speed', async () => {
    const session = await api.open({ objective: 'max-min', machines: machines(10, '5') });
    const replies = await api.stream(session, [4, 1, 4]);
    expect(replies.map(({ machine, loads }) => [machine, loads])).toEqual([
      ['b', [0, 0.8]],
      ['a', [0.1, 0.8]],
      ['a', [0.5, 0.8]],
    ]);
    expect(await api.read(session)).toMatchObject({
      speedRatio: 2,
      machines: [
        { name: 'a', speed: 10, load: 0.5, jobCount: 2 },
        { name: 'b', speed: 5, load: 0.8, jobCount: 1 },
      ],
      result: { achieved: 0.5, optimum: { value: 0.5 } },
    });
  });

  test('lets the first of two equal machines play the slow one', async () => {
    const replies = await api.stream(await api.open({ machines: machines(3, 3) }), [1, 1]);
    expect(replies.map(({ machine }) => machine)).toEqual(['a', 'b']);
  });

  test.each([
    [{ speedRatio: 2 }, 1.5],
    [{ speedRatio: 4, policy: 'guarded' }, 1.25],
    [{ speedRatio: 1, policy: 'greedy' }, 1.5],
    [{ speedRatio: 1, policy: 'fast-only' }, 2],
  ])('%j has no alpha, and a guarantee of %s', async (setup, guarantee) => {
    expect(await api.read(await api.open(setup))).toMatchObject({
      objective: 'min-max',
      alpha: null,
      guarantee,
    });
  });

  test('works at the ends of every range', async () => {
    const speeds = machines(
      `999999999999.${'9'.repeat(40)}`,
      `999999999999999999.${'9'.repeat(33)}7`.replace('.9', '.0'),
    );
    const session = await api.open({ objective: 'max-min', machines: speeds, name: '😀'.repeat(500) });
    const replies = await api.stream(session, ['1e-40', '1e18']);
    expect(replies[1].result).toMatchObject({ optimum: { status: 'optimal' }, ratio: 1 });
    expect((await api.read(session)).guarantee).toBeCloseTo(2.618, 3);
  });

  test.each([
    [{}, 'exactly one of speedRatio, machines and speeds'],
    [{ speedRatio: 2, machines: machines(1, 2) }, 'exactly one of speedRatio, machines and speeds'],
    [{ speedRatio: 0.5 }, 'speedRatio must be from 1 to 1e6'],
    [{ speedRatio: 2, objective: 'fastest' }, 'objective must be one of min-max, max-min'],
    [{ speedRatio: 2, objective: 'max-min', policy: 'fast-only' }, 'does not serve max-min'],
    [{ speedRatio: 2, strict: 'true' }, 'strict must be of type boolean'],
    [{ speedRatio: 2, name: 'a\0b' }, 'name must be text without NUL'],
    [{ speedRatio: 2, name: '\ud800' }, 'unpaired surrogates'],
    [{ speedRatio: 2, name: 'x'.repeat(501) }, 'name must not have more than 500'],
    [{ machines: machines(1) }, 'machines must not have fewer than 2'],
    [{ machines: machines(1, 0) }, 'machines[1].speed must be from 1e-9'],
    [{ machines: machines(1, 1_000_001) }, 'ratio'],
    [{ machines: [...machines(1), ...machines(2)] }, 'distinct names'],
    [{ machines: [...machines(1), { name: 'b' }] }, 'machines[1] lacks the field "speed"'],
  ])('refuses bad setup %#', async (setup, cause) => {
    expectProblem(await api.post('/v1/sessions').send(setup), 400, 'invalid_field', cause);
  });
});

test('sessions are listed newest first, in pages and by status', async () => {
  await sql(databaseUrl, 'DELETE FROM sessions');
  const paths = [];
  for (const name of 'abcde') paths.push(await api.open({ speedRatio: 2, name }));
  await api.post(`${paths[1]}/close`).expect(200);

  const pages = [];
  for (let query = ''; query !== null;) {
    const { sessions, nextCursor } = await api.read(`/v1/sessions?limit=2${query}`);
    pages.push(sessions.map(({ name }) => name).join(''));
    query = nextCursor && `&cursor=${nextCursor}`;
  }
  expect(pages).toEqual(['ed', 'cb', 'a']);
  expect((await api.read('/v1/sessions?status=closed')).sessions).toEqual([await api.read(paths[1])]);
  expect(await api.read('/v1/sessions?status=open&limit=4')).toMatchObject({
    sessions: { length: 4 },
    nextCursor: null,
  });
});

test.each(['limit=0', 'limit=10001', 'limit=Infinity', 'cursor=x', 'status=done', 'limt=5'])(
  'the query %s is refused',
  async (query) => {
    expectProblem(await api.get(`/v1/sessions?${query}`), 400, 'invalid_field', query.split('=')[0]);
  },
);

test('closing ends the stream without the promise, and can be repeated', async () => {
  const session = await api.open();
  for (const size of [2, 8]) await api.post(`${session}/jobs`).send({ size }).expect(201);
  expectProblem(await api.post(`${session}/close`).send({ size: 4 }), 400, 'invalid_field', 'size');

  const { body } = await api.post(`${session}/close?wait=60`).type('json').expect(200);
  expect(body).toMatchObject({
    status: 'closed',
    result: { achieved: 15, optimum: { value: 8 }, guarantee: null, promiseKept: false },
  });
  await api.post(`${session}/close?wait=`).type('form').expect(200, body);
  expectProblem(await api.post(`${session}/jobs`).send({ size: 1 }), 409, 'session_closed');
});

test('an empty session closes with a ratio of 1', async () => {
  const { body } = await api.post(`${await api.open()}/close?wait=60`).expect(200);
  expect(body.result).toMatchObject({
    achieved: 0,
    optimum: { status: 'optimal', value: 0, gap: 0 },
    ratio: 1,
  });
});

test('deleting removes the session and all that belongs to it', async () => {
  const session = await api.open();
  await api.post(`${session}/jobs`).set('Idempotency-Key', 'k').send({ size: 1 }).expect(201);
  await api.delete(session).expect(204);
  for (const request of [
    api.get(session),
    api.delete(session),
    api.post(`${session}/jobs`).send({ size: 1 }),
  ]) {
    expectProblem(await request, 404, 'session_not_found');
  }
  const left = 'SELECT FROM jobs WHERE session_id = $1 UNION ALL SELECT FROM job_keys WHERE session_id = $1';
  expect(await sql(databaseUrl, left, [session.slice(-36)])).toEqual([]);
});

test('a malformed id and an unknown route are 404 problems', async () => {
  expectProblem(await api.get(`/v1/sessions/${'x'.repeat(300)}`), 404, 'session_not_found');
  expectProblem(await api.get('/v2/sessions'), 404, 'route_not_found', '/v2/sessions');
});

test('a long page is complete and in order', async () => {
  await sql(databaseUrl, 'DELETE FROM sessions');
  const created = [];
  for (let i = 0; i < 26; i++)
    created.push(...(await Promise.all(Array.from({ length: 10 }, () => api.open()))));
  const { sessions, nextCursor } = await api.read('/v1/sessions?limit=300');
  expect(sessions.map(({ id }) => `/v1/sessions/${id}`)).toEqual(created.sort((a, b) => (a < b ? 1 : -1)));
  expect(nextCursor).toBeNull();
});
