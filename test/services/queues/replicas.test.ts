import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { Uptime } from '../../../src/db/uptime.js';
import { hold, newDatabaseUrl, sql } from '../../support/database.js';
import { pgbouncer, startPgBouncer } from '../../support/pgbouncer.js';
import { startProcess } from '../../support/processes.js';
import {
  expectEachRanOnce,
  jobsNamed,
  numberedJobs,
  openQueue,
  queueAt,
  workerAt,
} from '../../support/queues.js';
import { eventually, expectProblem, startService } from '../../support/service.js';

async function replicasOn(DATABASE_URL, count, env = {}) {
  const replicas = await Promise.all(
    Array.from({ length: count }, () => startService({ DATABASE_URL, ...env })),
  );
  for (const { stop } of replicas) onTestFinished(stop);
  return replicas;
}

/** Sends each request to the next replica. */
function inRotation(replicas) {
  let turn = 0;
  const next = () => replicas[turn++ % replicas.length].api;
  return { post: (path) => next().post(path), read: (path) => next().read(path) };
}

async function expectEachJobOnce(replicas) {
  const api = inRotation(replicas);
  const queue = await openQueue(api, {
    speeds: Array(12).fill(1),
    suite: 's',
    build: '1',
    jobs: numberedJobs(150),
  });
  const workers = await Promise.all(
    Array.from({ length: 12 }, (_, i) => queue.join(`${i + 1}`, { maxJobs: 1 + (i % 3) })),
  );
  const ends = await Promise.all(
    workers.map((worker) => worker.work({ passes: (name) => name !== 'job 99' })),
  );
  expectEachRanOnce(numberedJobs(150), ends);
  expect(ends.map(({ failures }) => failures.flatMap(({ jobs }) => jobs))).toEqual(
    Array(12).fill(['job 99']),
  );

  const suites = await Promise.all(replicas.map((replica) => replica.api.read('/v1/suites')));
  expect(suites).toMatchObject(replicas.map(() => ({ suites: [{ jobCount: 149, rounds: 1 }] })));
  const results = await Promise.all(replicas.map((replica) => queueAt(replica.api, queue.path).result()));
  expect(results).toEqual(replicas.map(() => ({ ...results[0], searching: false })));
}

test('three replicas with more workers than connections hand out each job once', async () => {
  await expectEachJobOnce(await replicasOn(newDatabaseUrl(), 3, { DATABASE_POOL_SIZE: '2' }));
});

test.skipIf(!pgbouncer)('two replicas behind PgBouncer hand out each job once', async () => {
  await expectEachJobOnce(await replicasOn(newDatabaseUrl(await startPgBouncer()), 2));
});

async function leasedOn({ api }, request = {}) {
  const queue = await openQueue(api, { speeds: [1], jobs: jobsNamed('a'), ...request });
  const worker = await queue.join('1');
  return { queue, worker, lease: await worker.next() };
}

const isWaiting = async (url) =>
  (await sql(url, 'SELECT FROM queue_workers WHERE heard_until > joined_at + 50')).length > 0;

test('a long poll is answered when its replica stops, and when another replica commits', async () => {
  const [first, second] = await replicasOn(newDatabaseUrl(), 2);
  const { worker, lease } = await leasedOn(first);
  const cutShort = worker.heartbeat(lease, 60);
  await eventually(() => isWaiting(first.databaseUrl)).toBe(true);
  await first.stop();
  expect(await cutShort).toBe(false);

  const [third] = await replicasOn(first.databaseUrl, 1);
  const stop = workerAt(second.api, worker.path).heartbeat(lease, 60);
  await eventually(() => isWaiting(first.databaseUrl)).toBe(true);
  await workerAt(third.api, worker.path).pass(lease);
  expect(await stop).toBe(true);
});

test('a lease does not expire while no replica is running', async () => {
  const [first] = await replicasOn(newDatabaseUrl(), 1);
  const { queue, worker, lease } = await leasedOn(first, { leaseSeconds: 600 });
  await first.stop();
  await sql(first.databaseUrl, `UPDATE queues SET created_at = created_at - interval '1 day'`);
  const [{ api }] = await replicasOn(first.databaseUrl, 1);
  expect(await queueAt(api, queue.path).jobs()).toMatchObject([{ state: 'running', losses: 0 }]);
  expect(await workerAt(api, worker.path).heartbeat(lease)).toBe(false);
});

test('a lease does not expire while the only replica is frozen, but does afterwards', async () => {
  const replica = await startProcess({ DATABASE_URL: newDatabaseUrl() });
  // Real time is under test. No lease can expire until the replica has been up for leaseSeconds, and the freeze must
  // then last longer than that.
  await sleep(3000);
  const { queue, worker, lease } = await leasedOn(replica, { leaseSeconds: 3 });
  replica.child.kill('SIGSTOP');
  await sleep(4000);
  replica.child.kill('SIGCONT');
  expect(await worker.heartbeat(lease)).toBe(false);
  await eventually(queue.jobs).toMatchObject([{ state: 'waiting', losses: 1 }]);
});

test("a lease does not expire while a heartbeat waits for the queue's lock", async () => {
  const [replica] = await replicasOn(newDatabaseUrl(), 1);
  // Real time is under test. No lease can expire until the replica has been up for leaseSeconds, and the lock must
  // then be held for longer than that.
  await sleep(3000);
  const { worker, lease } = await leasedOn(replica, { leaseSeconds: 3 });
  const { release } = await hold(replica.databaseUrl, 'SELECT FROM queues FOR UPDATE');
  const stop = worker.heartbeat(lease);
  await sleep(4000);
  await release();
  expect(await stop).toBe(false);
});

test('a commit that fails leaves no trace in the replica', async () => {
  const [replica] = await replicasOn(newDatabaseUrl(), 1);
  const { worker, lease } = await leasedOn(replica);
  await sql(replica.databaseUrl, 'ALTER TABLE queues ADD CONSTRAINT broken CHECK (passed = 0)');
  await expect(worker.pass(lease)).rejects.toThrow('500');
  await sql(replica.databaseUrl, 'ALTER TABLE queues DROP CONSTRAINT broken');
  expect(await worker.next()).toEqual(lease);
});

test('a queue that has grown too large for memory takes no more workers, and can be deleted', async () => {
  const [{ api, databaseUrl }] = await replicasOn(newDatabaseUrl(), 1);
  const { queue, worker } = await leasedOn({ api });
  await sql(
    databaseUrl,
    `INSERT INTO queue_leases (queue_id, number, version, round, worker, machine, jobs, is_backup, state, started_at, ended_at)
     SELECT id, n, version + 1, 1, 1, 0, array_fill(0, '{100000}'), false, 'returned', 0, 0 FROM queues, generate_series(2, 91) AS n;
     UPDATE queues SET version = version + 1`,
  );
  const [{ api: fresh }] = await replicasOn(databaseUrl, 1);
  expectProblem(await fresh.post(`${worker.path}/next`).send({}), 409, 'queue_full');
  expectProblem(await fresh.post(`${queue.path}/workers`).send({ machine: '1' }), 409, 'queue_full');
  await api.delete(queue.path).expect(204);
});

test('uptime leaves out the time before the start, stalls, and faults with their retries', () => {
  let seconds = 0;
  const uptime = new Uptime(() => 1000 * seconds);
  const serveUntil = (end) => {
    while (seconds < end) {
      seconds += 0.5;
      uptime.confirm();
    }
  };
  uptime.begin();
  serveUntil(10);
  expect([uptime.secondsToCover(4), uptime.secondsToCover(11)]).toEqual([4, Infinity]);
  seconds = 30;
  expect(uptime.secondsToCover(4)).toBe(24);
  uptime.confirm();
  serveUntil(33);
  expect([uptime.secondsToCover(2), uptime.secondsToCover(4)]).toEqual([2, 24]);
  uptime.interrupt();
  serveUntil(36);
  expect([uptime.secondsToCover(0.5), uptime.secondsToCover(2), uptime.secondsToCover(5)]).toEqual([
    0.5, 4, 27,
  ]);
});
