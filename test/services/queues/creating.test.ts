import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { sql } from '../../support/database.js';
import { jobsNamed, numberedJobs, openQueue } from '../../support/queues.js';
import { clientFor, eventually, expectProblem, useService } from '../../support/service.js';

const { url } = await useService({ API_KEYS: 'ci:one,other:two' });
const [api, other] = ['one', 'two'].map((key) => clientFor(url, { Authorization: `Bearer ${key}` }));
const create = (request, client = api) =>
  client.post('/v1/queues').send({ speeds: [2, 1], jobs: jobsNamed('a', 'b'), ...request });

test('a new queue expects its machines, and keeps a missing size as null', async () => {
  const { body, headers } = await create({ jobs: [{ name: 'e2e', size: 80 }, { name: 'new' }] }).expect(201);
  expect(body).toMatchObject({
    suite: null,
    build: null,
    round: 1,
    state: 'running',
    passed: null,
    counts: { waiting: 2, running: 0, passed: 0, failed: 0 },
    machines: [
      { name: '1', speed: 2, state: 'expected', measuredSpeed: null },
      { name: '2', speed: 1, state: 'expected', measuredSpeed: null },
    ],
    backups: false,
    leaseSeconds: 60,
  });
  expect(body).toMatchObject(await api.read(headers.location));
  expect((await api.read(`${headers.location}/jobs`)).jobs).toMatchObject([
    { name: 'e2e', size: 80, state: 'waiting', machine: null, start: null, finish: null },
    { name: 'new', size: null },
  ]);
});

test('a queue accepts any list that a plan does, with the settings in the query', async () => {
  const { body } = await api
    .post('/v1/queues?speeds=1&suite=csv&build=7&backups=true&leaseSeconds=2.5')
    .type('text/csv')
    .send('test,duration\na,1\nb,2\na,3\n')
    .expect(201);
  expect(body).toMatchObject({ suite: 'csv', build: '7', backups: true, leaseSeconds: 2.5, jobCount: 2 });
});

test("a suite's timings can be given as the jobs", async () => {
  const queue = await openQueue(api, { speeds: [1], jobs: { a: 2, b: null } });
  expect(await queue.jobs()).toMatchObject([
    { name: 'a', size: 2 },
    { name: 'b', size: null },
  ]);
});

test('bare names are jobs without sizes, and may be mixed with other jobs', async () => {
  const queue = await openQueue(api, { speeds: [1], jobs: ['./a_spec.rb', '3', { name: 'e2e', size: 8 }] });
  expect(await queue.jobs()).toMatchObject([
    { name: './a_spec.rb', size: null },
    { name: '3', size: null },
    { name: 'e2e', size: 8 },
  ]);
});

test.each([
  ['application/json', '["a.py::t[1,2]", "b", "b"]'],
  ['text/plain', 'a.py::t[1,2]\r\nb\r\n'],
  ['text/csv', 'name\n"a.py::t[1,2]"\nb\n'],
])('names alone can be sent as %s', async (type, list) => {
  const { headers } = await api.post('/v1/queues?speeds=1').type(type).send(list).expect(201);
  expect((await api.read(`${headers.location}/jobs`)).jobs).toMatchObject([
    { name: 'a.py::t[1,2]', size: null },
    { name: 'b', size: null },
  ]);
});

test('a file of sizes is not taken for names', async () => {
  const reply = await api.post('/v1/queues?speeds=1').type('text/plain').send('3\n7\n');
  expectProblem(reply, 400, 'invalid_field', 'Job 1 has no name');
});

test.each([
  [{ jobs: [] }, 'no jobs'],
  [{ jobs: [{ name: 'a', size: 1 }, 2] }, 'Job 2 has no name'],
  [{ build: '1' }, 'Give suite too'],
  [{ suite: 'a\0' }, 'NUL'],
  [{ speeds: undefined }, 'exactly one of'],
  [{ speeds: [] }, 'speeds'],
  [{ leaseSeconds: 0.5 }, 'leaseSeconds'],
  [{ objective: 'max-min' }, 'unknown field'],
])('%j is refused', async (request, detail) => {
  expectProblem(await create(request), 400, 'invalid_field', detail);
});

test("the workers of a build get one queue, however they race and order their lists, with the first request's settings", async () => {
  const build = { suite: 'race', build: randomUUID() };
  const replies = await Promise.all(
    Array.from({ length: 12 }, (_, i) =>
      create({
        ...build,
        leaseSeconds: 10 + i,
        jobs:
          i % 2
            ? jobsNamed('a', 'b')
            : [
                ['b', 5],
                ['a', 7],
              ],
      }),
    ),
  );
  expect(replies.map(({ status }) => status).toSorted((a, b) => a - b)).toEqual([
    ...Array(11).fill(200),
    201,
  ]);
  expect(new Set(replies.map(({ body }) => `${body.id} ${body.leaseSeconds}`)).size).toBe(1);
  expect((await create(build, other).expect(201)).body.id).not.toBe(replies[0].body.id);
});

test('different names for the same build are refused with the difference, until the queue is deleted', async () => {
  const build = { suite: 'differs', build: '1' };
  const { headers } = await create(build).expect(201);
  const refused = await create({ ...build, jobs: jobsNamed('a', 'c') });
  expectProblem(refused, 409, 'list_differs', `adds 1 name ("c"). This list lacks 1 name ("b").`);
  expect(refused.body.detail).toContain(`DELETE ${headers.location}`);
  await api.delete(headers.location).expect(204);
  await create({ ...build, jobs: jobsNamed('a', 'c') }).expect(201);
});

test('an idempotency key replays its queue, and refuses another request', async () => {
  const { body } = await create().set('Idempotency-Key', 'k').expect(201);
  await create().set('Idempotency-Key', '"k"').expect(201, body).expect('Idempotent-Replayed', 'true');
  expectProblem(await create({ backups: true }).set('Idempotency-Key', 'k'), 422, 'idempotency_key_reused');
});

test('the longest suite, build and name are stored as they are', async () => {
  const long = (count) =>
    Array.from({ length: count }, (_, i) => String.fromCodePoint(0x1f300 + ((i * 7919) % 700))).join('');
  const [suite, name] = [long(500), `'"\\,\n${long(9990)}`];
  const queue = await openQueue(api, {
    speeds: [1],
    suite,
    build: long(500),
    jobs: jobsNamed(name, '__proto__'),
  });
  expect((await (await queue.join(long(500))).work()).ran).toEqual(
    expect.arrayContaining([name, '__proto__']),
  );
  expect(Object.keys(await api.read(`/v1/suites/${encodeURIComponent(suite)}/timings`)).toSorted()).toEqual([
    name,
    '__proto__',
  ]);
});

test("another owner's queue is not found, even while workers are using it", async () => {
  const queue = await openQueue(api, { speeds: [1], jobs: jobsNamed('a') });
  const worker = await queue.join('1');
  await worker.next();
  const attempts = [
    ...['', '/jobs', '/result', '/schedule.svg'].map((route) => other.get(queue.path + route)),
    other.post(`${queue.path}/workers`).send({ machine: '1' }),
    other.post(`${worker.path}/next`).send({ lease: 1, results: [{ name: 'a', passed: true }] }),
    other.delete(worker.path),
    other.delete(queue.path),
    api.get('/v1/queues/nonsense'),
  ];
  for (const reply of await Promise.all(attempts)) expectProblem(reply, 404, 'queue_not_found');
  expect((await queue.read()).counts.running).toBe(1);
});

test('queues and jobs come in pages, filtered, and jobs as CSV', async () => {
  const queues = [];
  for (let i = 0; i < 27; i++)
    queues.unshift(
      await openQueue(api, { speeds: [1], suite: 'paged', jobs: i ? jobsNamed('=a') : numberedJobs(1200) }),
    );
  await (await queues[0].join('1')).work({ passes: () => false });
  const first = await api.read('/v1/queues?suite=paged&limit=26');
  const second = await api.read(`/v1/queues?suite=paged&cursor=${first.nextCursor}`);
  expect([...first.queues, ...second.queues].map(({ id }) => `/v1/queues/${id}`)).toEqual(
    queues.map(({ path }) => path),
  );
  expect((await api.read('/v1/queues?suite=paged&state=finished')).queues).toMatchObject([{ passed: false }]);

  const long = queues.at(-1).path;
  const page = await api.read(`${long}/jobs?limit=700`);
  const rest = await api.read(`${long}/jobs?limit=700&cursor=${page.nextCursor}`);
  expect([...page.jobs, ...rest.jobs]).toMatchObject(numberedJobs(1200));
  expect(rest.nextCursor).toBeNull();
  expect((await api.read(`${long}/jobs?state=failed`)).jobs).toEqual([]);
  expect((await api.get(`${long}/jobs`).accept('text/csv')).text.split('\n')).toHaveLength(1202);
  const { text } = await api.get(`${queues[0].path}/jobs?state=failed&machine=1`).accept('text/csv');
  expect(text).toMatch(
    /^name,state,machine,start,finish,size,round,lease,losses\n'=a,failed,1,0,[\d.]+,1,1,1,0\n$/,
  );
});

const forgetful = await useService({ RETENTION_DAYS: '1' });

test('retention deletes finished and long abandoned queues, and keeps their suite', async () => {
  const open = () => openQueue(forgetful.api, { speeds: [1], suite: 'kept', jobs: jobsNamed('a') });
  const [finished, abandoned, recent, slow] = [await open(), await open(), await open(), await open()];
  for (const queue of [finished, recent]) await (await queue.join('1')).work();
  const age = (queue, column, days) =>
    sql(
      forgetful.databaseUrl,
      `UPDATE queues SET ${column} = now() - interval '${days} days' WHERE id = $1`,
      [queue.path.split('/').at(-1)],
    );
  await age(slow, 'changed_at', 7);
  await age(finished, 'finished_at', 2);
  await age(abandoned, 'changed_at', 9);
  await eventually(async () =>
    (await forgetful.api.read('/v1/queues')).queues.map(({ id }) => `/v1/queues/${id}`),
  ).toEqual([slow.path, recent.path]);
  expect((await forgetful.api.read('/v1/suites')).suites).toMatchObject([{ name: 'kept', rounds: 2 }]);
});
