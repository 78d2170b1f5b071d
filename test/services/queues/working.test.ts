import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { expectEachRanOnce, jobsNamed, namesIn, numberedJobs, openQueue } from '../../support/queues.js';
import { eventually, expectProblem, useService } from '../../support/service.js';

const { api, url } = await useService();
const open = (request) => openQueue(api, { speeds: [1, 1], jobs: jobsNamed('a'), ...request });
const statesOf = async (queue) => (await queue.read()).machines.map(({ state }) => state);

test('workers run each job once, and all get the same verdict', async () => {
  const queue = await open({ speeds: [1, 1, 1], jobs: numberedJobs(40) });
  const workers = await Promise.all(['1', '2', '3'].map((machine) => queue.join(machine)));
  const ends = await Promise.all(
    workers.map((worker) => worker.work({ passes: (name) => name !== 'job 7' })),
  );
  expectEachRanOnce(numberedJobs(40), ends);
  const machine = String(1 + ends.findIndex(({ ran }) => ran.includes('job 7')));
  for (const end of ends)
    expect(end).toMatchObject({
      passed: false,
      failedCount: 1,
      failures: [{ machine, lost: false, jobs: ['job 7'] }],
    });
  expect(await queue.read()).toMatchObject({
    state: 'finished',
    passed: false,
    counts: { waiting: 0, running: 0, passed: 39, failed: 1 },
  });
  expect((await api.get('/metrics')).text).toMatch(/lastcall_queue_jobs_total{outcome="passed"} 39\n/);
});

test('a worker with nothing to do waits, and takes over the jobs that a report leaves out', async () => {
  const queue = await open();
  const [first, second] = [await queue.join('1'), await queue.join('2')];
  const lease = await first.next({}, 60);
  expect(await second.next({}, 0.05)).toEqual({ state: 'wait' });
  expect(await statesOf(queue)).toEqual(['working', 'idle']);
  expectProblem(await api.get(`${queue.path}/result`), 409, 'queue_running');

  const waiting = second.next({}, 60);
  await api.delete(first.path).expect(204);
  await api.delete(first.path).expect(204);
  expect(await waiting).toEqual({ state: 'work', lease: lease.lease + 1, jobs: [{ name: 'a' }] });
  expect(await second.next({ lease: 2, results: [] }, 60)).toMatchObject({ lease: 3, jobs: [{ name: 'a' }] });
  expect(await queue.jobs()).toMatchObject([{ state: 'running', machine: '2', losses: 0 }]);
  expectProblem(await api.post(`${first.path}/next`).send({}), 404, 'worker_not_found');
});

test.each([
  [
    {
      lease: 1,
      results: [
        { name: 'a', passed: true },
        { name: 'b', passed: true },
      ],
    },
    '"b" is not in lease 1',
  ],
  [
    {
      lease: 1,
      results: [
        { name: 'a', passed: false },
        { name: 'a', passed: true },
      ],
    },
    'two results',
  ],
  [{ lease: 2, results: [] }, 'never given lease 2'],
  [{ lease: 1, results: [{ name: 'a' }] }, 'lacks the field "passed"'],
  [{ lease: 1, results: [{ name: 'a', passed: 'false' }] }, 'boolean'],
  [{ results: [{ name: 'a', passed: true }] }, 'together'],
  [{ lease: 1 }, 'together'],
])('%j is refused, and changes nothing', async (body, detail) => {
  const queue = await open({
    speeds: [1],
    jobs: [
      ['a', 2],
      ['b', 1],
    ],
  });
  const worker = await queue.join('1');
  const lease = await worker.next();
  expectProblem(await api.post(`${worker.path}/next`).send(body), 400, 'invalid_field', detail);
  expect(await worker.next()).toEqual(lease);
  expect((await queue.read()).counts).toEqual({ waiting: 1, running: 1, passed: 0, failed: 0 });
});

test('a second worker for a machine replaces the first, but a repeated join does not', async () => {
  const queue = await open({ speeds: [1] });
  const join = (key, body = { machine: '1' }) =>
    api.post(`${queue.path}/workers`).set('Idempotency-Key', key).send(body);
  const { body, headers } = await join('first').expect(201);
  await api.post(`${headers.location}/next`).send({}).expect(200);
  await join('first').expect(201, body).expect('Idempotent-Replayed', 'true');
  expectProblem(await join('first', { machine: '2' }), 422, 'idempotency_key_reused');

  const beating = api
    .post(`${headers.location}/heartbeat?wait=60`)
    .send({ lease: 1 })
    .then((reply) => reply);
  await join('second').expect(201);
  expectProblem(await beating, 409, 'worker_replaced');
  expect(await queue.jobs()).toMatchObject([{ state: 'waiting', losses: 1 }]);
});

test('a name that was not expected adds a machine', async () => {
  const queue = await open({ speeds: [3] });
  await queue.join('spot', { speed: '0.5' });
  expect((await queue.read()).machines[1]).toEqual({
    name: 'spot',
    speed: 0.5,
    state: 'idle',
    measuredSpeed: null,
  });
  const full = await open({ speeds: Array(256).fill(1) });
  expectProblem(
    await api.post(`${full.path}/workers`).send({ machine: 'more' }),
    400,
    'invalid_field',
    'at most 256',
  );
});

test('the results of any lease fit one request', async () => {
  const jobs = numberedJobs(60).map(({ name }) => ({ name: name + '€'.repeat(9000), size: 1 }));
  const worker = await (await open({ speeds: [1], jobs, startupSeconds: 1000 })).join('1', { maxJobs: 1000 });
  expect(await worker.work()).toMatchObject({ passed: true, ran: { length: 60 } });
});

describe("a worker's silence", () => {
  test('expires a lease even if no worker calls, and a late result still counts', async () => {
    const queue = await open({ leaseSeconds: 1 });
    const late = await queue.join('1');
    const lease = await late.next({}, 60);
    await eventually(() => statesOf(queue)).toEqual(['gone', 'gone']);
    expect(await queue.jobs()).toMatchObject([{ state: 'waiting', losses: 1 }]);

    const other = await queue.join('2');
    const stop = other.heartbeat(await other.next({}, 60), 60);
    expect(await late.fail(lease)).toMatchObject({ state: 'finished', passed: false });
    expect(await stop).toBe(true);
    expect(await other.pass({ ...lease, lease: 2 })).toMatchObject({ passed: false });
  });

  test('shows in the list of queues, even if nobody reads the queue itself', async () => {
    const queue = await open({ leaseSeconds: 1, suite: 'cancelled' });
    await (await queue.join('1')).next({}, 60);
    await eventually(async () => (await api.read('/v1/queues?suite=cancelled')).queues).toMatchObject([
      { counts: { running: 0 }, machines: [{ state: 'gone' }, { state: 'gone' }] },
    ]);
  });

  test('does not begin until its long poll ends or its client disconnects', async () => {
    const queue = await open({ leaseSeconds: 2, speeds: [1] });
    const worker = await queue.join('1');
    const leaving = new AbortController();
    const body = JSON.stringify({ lease: (await worker.next()).lease });
    const request = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
      signal: leaving.signal,
    };
    fetch(`${url}${worker.path}/heartbeat?wait=60`, request).catch(() => {});
    // Real time is under test: the long poll has to stay open for longer than leaseSeconds.
    await sleep(3000);
    expect(await statesOf(queue)).toEqual(['working']);
    leaving.abort();
    await expect.poll(() => statesOf(queue), { timeout: 50_000 }).toEqual(['gone']);
  });

  test('on the fast machine stops jobs from waiting for that machine', async () => {
    const queue = await open({ leaseSeconds: 1, speeds: [1000, 1], jobs: [['a', 1e9]] });
    expect(await (await queue.join('2')).work()).toMatchObject({ passed: true, ran: ['a'] });
  });
});

test('a job that takes down its workers fails alone', async () => {
  const queue = await open({ speeds: [1], jobs: numberedJobs(30), startupSeconds: 1000 });
  const sizes = [];
  let worker = await queue.join('1', { maxJobs: 30 });
  for (let reply = await worker.next(); reply.state !== 'finished';) {
    if (!namesIn(reply).includes('job 3')) reply = await worker.pass(reply, 60);
    else {
      sizes.push(reply.jobs.length);
      worker = await queue.join('1', { maxJobs: 30 });
      reply = await worker.next({}, 60);
    }
  }
  expect(sizes).toMatchObject({ length: 3, 2: 1 });
  expect(await worker.next()).toMatchObject({
    passed: false,
    failedCount: 1,
    failures: [{ lost: true, jobs: ['job 3'] }],
  });
});

test('a rerun runs what failed, and then everything', async () => {
  const queue = await open({ suite: 'rerun', build: randomUUID(), jobs: jobsNamed('a', 'b', 'c') });
  const first = await queue.join('1');
  await first.work({ passes: (name) => name !== 'b' });
  const late = await queue.join('2');
  expect([late.round, await late.work()]).toMatchObject([1, { passed: false, ran: [] }]);

  const second = await queue.join('2');
  expect(await queue.read()).toMatchObject({
    round: 2,
    state: 'running',
    passed: null,
    counts: { waiting: 1, passed: 2 },
  });
  expect(await second.work()).toMatchObject({ passed: true, ran: ['b'] });
  expect(await first.next()).toMatchObject({ passed: false });
  expect((await queue.jobs()).map(({ round }) => round)).toEqual([1, 2, 1]);
  expect(await api.read(`${queue.path}/result?round=1&wait=60`)).toMatchObject({ round: 1, passed: false });

  const third = await queue.join('2');
  expect(await third.work({ passes: (name) => name !== 'c' })).toMatchObject({
    passed: false,
    ran: { length: 3 },
  });
  expect(await queue.read()).toMatchObject({ round: 3, passed: false });
});

test('deleting a queue answers its waiting workers', async () => {
  const queue = await open({ speeds: [1] });
  const worker = await queue.join('1');
  const beating = api
    .post(`${worker.path}/heartbeat?wait=60`)
    .send({ lease: (await worker.next()).lease })
    .then((reply) => reply);
  await api.delete(queue.path).expect(204);
  expectProblem(await beating, 404, 'queue_not_found');
});

test("a machine that joins must keep within the limit on the ratio of the queue's speeds", async () => {
  const queue = await openQueue(api, { speeds: [0.3, 3], jobs: jobsNamed('a') });
  const join = (speed) => api.post(`${queue.path}/workers`).send({ machine: String(speed), speed });
  for (const speed of [1e18, 300_001, 2.9e-6])
    expectProblem(await join(speed), 400, 'invalid_field', 'fastest to slowest');
  await join(300_000).expect(201);
  expect((await queue.read()).machines).toHaveLength(3);
});
