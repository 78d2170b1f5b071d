// Following a session as it changes, and finding sessions, jobs and queues by name.
import { expect, test } from 'vitest';
import { newDatabaseUrl } from '../../support/database.js';
import { jobsNamed, openQueue } from '../../support/queues.js';
import { eventually, expectProblem, startService, useService } from '../../support/service.js';

const { api, url, databaseUrl } = await useService({
  DATABASE_URL: newDatabaseUrl(),
  DATABASE_POOL_SIZE: '2',
});
const replica = await useService({ DATABASE_URL: databaseUrl });

/** A request that waits longer than a test may, so only a change can end it in time. */
const nextChange = (session, after) =>
  api
    .get(session)
    .query({ after, wait: 60 })
    .timeout(40_000)
    .then((reply) => reply);

test('a follower hears of every kind of change on another replica', async () => {
  const session = await api.open();
  let { version } = await api.read(session);
  for (const [method, path, body, expected] of [
    ['post', 'jobs', { size: 2 }, { jobCount: 1 }],
    ['patch', 'jobs/1', { actualSize: 4 }, { machines: [{ load: 6 }, { load: 0 }] }],
    ['patch', 'machines/slow', { available: false }, { machines: [{ available: false }, {}] }],
    ['post', 'close', {}, { status: 'closed' }],
    ['patch', 'jobs/1', { actualSize: 8 }, { result: { achieved: 12 } }],
  ] as const) {
    const waiting = nextChange(session, version);
    await api.read(session); // By now the follower is waiting.
    await replica.api[method](`${session}/${path}`).send(body);
    let shown = (await waiting).body;
    expect(shown).toMatchObject(expected);
    while (shown.result?.searching) shown = (await nextChange(session, shown.version)).body;
    expect(shown.version).toBeGreaterThan(version);
    version = shown.version;
  }
  const waiting = nextChange(session, version);
  await replica.api.delete(session).expect(204);
  expectProblem(await waiting, 404, 'session_not_found');
});

test('a follower that is behind is answered at once, and one that is not gets the session when its time is up', async () => {
  const session = await api.open();
  await api.post(`${session}/jobs`).send({ size: 1 }).expect(201);
  const shown = await api.read(`${session}?wait=999&other=ignored`);
  expect((await nextChange(session, shown.version - 1)).body).toEqual(shown);
  expect(await api.read(`${session}?after=${shown.version}&wait=0.1`)).toEqual(shown);
  expectProblem(await api.get(`${session}?after=soon`), 400, 'invalid_field', 'after');
});

test('twelve hundred followers wait on a pool of two connections, which still serves a post', async () => {
  const session = await api.open();
  const followers = Array.from({ length: 1200 }, async () =>
    (await fetch(`${url}${session}?after=0&wait=60`)).json(),
  );
  await eventually(async () => (await api.get('/metrics')).text).toMatch(/^lastcall_waiting_requests 1200$/m);
  await api.post(`${session}/jobs`).send({ size: 1 }).expect(201);
  expect(new Set((await Promise.all(followers)).map(({ jobCount }) => jobCount))).toEqual(new Set([1]));
});

test('a replica that stops answers its followers', async () => {
  const stopping = await startService({ DATABASE_URL: databaseUrl });
  const waiting = stopping.api.read(`${await api.open()}?after=0&wait=60`);
  await eventually(async () => (await stopping.api.get('/metrics')).text).toMatch(
    /^lastcall_waiting_requests 1$/m,
  );
  await stopping.stop();
  expect(await waiting).toMatchObject({ version: 0 });
});

test('jobs are listed after a job and by exact name, in pages and as CSV', async () => {
  const session = await api.open();
  const names = ['a', 'a%', 'A', 'a', null, 'a', 'ab'];
  await api
    .post(`${session}/jobs/batch?last=true`)
    .send(names.map((name) => ({ name, size: 1 })))
    .expect(201);
  const all = await api.jobsOf(session);
  const listed = async (query) => (await api.read(`${session}/jobs?${query}`)).jobs;
  expect(await listed('after=5')).toEqual(all.slice(5));
  for (const after of [7, 8, 1e15]) expect(await listed(`after=${after}`)).toEqual([]);
  expect(await listed('name=a')).toEqual([all[0], all[3], all[5]]);
  expect(await listed('name=a%25')).toEqual([all[1]]);

  const page = await api.read(`${session}/jobs?name=a&after=1&limit=1`);
  expect(page.jobs).toEqual([all[3]]);
  expect(await listed(`name=a&after=1&limit=1&cursor=${page.nextCursor}`)).toEqual([all[5]]);
  const { text } = await api.get(`${session}/jobs?name=a&after=1`).accept('text/csv');
  expect(text.match(/^\d+/gm)).toEqual(['4', '6']);
  expectProblem(await api.get(`${session}/jobs?name=%00`), 400, 'invalid_field', 'name');
});

test('sessions are listed by exact name', async () => {
  for (const name of ['nightly', 'nightly 2', 'Nightly', 'nightly']) await api.open({ speedRatio: 2, name });
  const { sessions } = await api.read('/v1/sessions?name=nightly');
  expect(sessions.map(({ name }) => name)).toEqual(['nightly', 'nightly']);
});

test('queues are listed by the start of their build, in which no character is special', async () => {
  const builds = ['a_1', 'ab1', 'a%2', 'a\\3', 'ba_1'];
  for (const build of builds) await openQueue(api, { speeds: [1], jobs: jobsNamed('a'), suite: 's', build });
  for (const start of ['a', 'a_', 'a%', 'a\\', 'A']) {
    const { queues } = await api.read(`/v1/queues?build=${encodeURIComponent(start)}`);
    expect(queues.map(({ build }) => build).reverse()).toEqual(
      builds.filter((build) => build.startsWith(start)),
    );
  }
});
