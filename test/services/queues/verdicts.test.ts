// The fields for retries and failures over HTTP and through Postgres. test/queue/failures.test.ts has the rules.
import { expect, test } from 'vitest';
import { newDatabaseUrl, sql } from '../../support/database.js';
import { jobsNamed, namesIn, numberedJobs, openQueue, queueAt, workerAt } from '../../support/queues.js';
import { expectProblem, useService } from '../../support/service.js';

const DATABASE_URL = newDatabaseUrl();
const [{ api }, replica] = [await useService({ DATABASE_URL }), await useService({ DATABASE_URL })];

const oneJob = (settings = {}) => openQueue(api, { speeds: [1], jobs: jobsNamed('a'), ...settings });
const failWith = (worker, lease, message) =>
  worker.next({
    lease: lease.lease,
    results: namesIn(lease).map((name) => ({ name, passed: false, message })),
  });

test('a job that passes its retry on another replica is flaky, and keeps its message', async () => {
  const queue = await oneJob({ retries: 1 });
  const worker = await queue.join('1');
  const retry = await failWith(worker, await worker.next(), 'expected 1');
  expect(await queue.jobs()).toMatchObject([{ state: 'running', attempts: 1, flaky: false }]);
  expect(await workerAt(replica.api, worker.path).pass(retry)).toMatchObject({
    passed: true,
    details: { flakyCount: 1 },
  });
  expect(await queue.jobs()).toMatchObject([
    { state: 'passed', attempts: 2, flaky: true, message: 'expected 1' },
  ]);
});

test('a job that passes in a rerun is flaky, and a queue with no new field gets no details', async () => {
  const queue = await oneJob({ suite: 'plain', build: '1' });
  expect(await (await queue.join('1')).work({ passes: () => false })).not.toHaveProperty('details');
  expect(await queue.jobs()).toMatchObject([{ attempts: 1, flaky: false, message: null }]);
  await (await queue.join('1')).work();
  expect(await queue.jobs()).toMatchObject([{ attempts: 2, flaky: true }]);
});

test('a message may hold any text up to 4,000 characters, for every job of a large lease', async () => {
  const queue = await oneJob({ jobs: numberedJobs(400), startupSeconds: 1000 });
  const worker = await queue.join('1', { maxJobs: 400 });
  const lease = await worker.next();
  expect(lease.jobs).toHaveLength(400);
  const tooLong = { lease: 1, results: [{ name: 'job 0', passed: false, message: 'x'.repeat(4001) }] };
  expectProblem(await api.post(`${worker.path}/next`).send(tooLong), 400, 'invalid_field', '4000');

  const verdict = await failWith(worker, lease, `'\0\ud800😀${'x'.repeat(3996)}`);
  const message = `'\ufffd\ufffd😀${'x'.repeat(3996)}`;
  expect(verdict.details.messages).toEqual([{ job: 'job 0', lease: 1, message }]);
  expect((await queue.jobs()).at(-1).message).toBe(message);
});

test('maxFailures finishes the queue with jobs still waiting, and stops the other leases', async () => {
  const queue = await openQueue(api, {
    speeds: [1, 1],
    jobs: numberedJobs(6),
    maxFailures: 1,
    suite: 'short',
    build: '1',
  });
  const [first, second] = [await queue.join('1'), await queue.join('2')];
  const [failing, other] = [await first.next(), await second.next()];
  await first.fail(failing);
  expect(await second.heartbeat(other)).toBe(true);
  expect(await queue.read()).toMatchObject({
    state: 'finished',
    passed: false,
    maxFailures: 1,
    counts: { waiting: 5, failed: 1 },
  });
  expect(await queue.result()).toMatchObject({
    failedCount: 1,
    searching: false,
    details: { notRunCount: 5 },
  });
  await api.get(`${queue.path}/schedule.svg`).expect(200);
  await second.leave();
  expect((await (await queue.join('1')).work()).ran).toHaveLength(6);
});

test('a broken worker gets 409, and its machine shows as having left', async () => {
  const queue = await oneJob({ speeds: [1, 1] });
  const broken = await queue.join('1', { crossCheck: true });
  await broken.fail(await broken.next());
  expect(await (await queueAt(replica.api, queue.path).join('2')).work()).toMatchObject({ passed: true });
  expectProblem(await api.post(`${broken.path}/next`).send({}), 409, 'worker_broken');
  expect((await queue.read()).machines[0].state).toBe('left');
  expect(await queue.jobs()).toMatchObject([{ attempts: 2, flaky: false, message: null }]);
});

test.each([{ retries: -1 }, { retries: 1.5 }, { retries: 101 }, { maxFailures: 0 }])(
  '%j is refused',
  async (settings) => {
    const response = await api.post('/v1/queues').send({ speeds: [1], jobs: jobsNamed('a'), ...settings });
    expectProblem(response, 400, 'invalid_field', Object.keys(settings)[0]);
  },
);

test('an idempotency key cannot be reused with other retries', async () => {
  const create = (query) =>
    api
      .post(`/v1/queues?${query}`)
      .set('Idempotency-Key', 'k')
      .send({ speeds: [1], jobs: jobsNamed('a') });
  expect((await create('retries=2').expect(201)).body.retries).toBe(2);
  expectProblem(await create('retries=1'), 422, 'idempotency_key_reused');
});

test('a replica of release 1.2, which raises only the version, cannot commit once a new field is in use', async () => {
  const commitAsOldReplica = ({ path }) =>
    sql(DATABASE_URL, 'UPDATE queues SET version = version + 1 WHERE id = $1', [path.split('/').at(-1)]);
  await expect(commitAsOldReplica(await oneJob({ retries: 1 }))).rejects.toThrow('need_a_new_replica');
  const queue = await oneJob();
  await queue.join('1');
  await commitAsOldReplica(queue);
  await queue.join('1', { resume: true });
  await expect(commitAsOldReplica(queue)).rejects.toThrow('need_a_new_replica');
});
