// The database goes back to an earlier state while replicas keep running with their copies of sessions and queues.
import { expect, onTestFinished, test } from 'vitest';
import { newDatabaseUrl, sql } from '../support/database.js';
import { jobsNamed, namesIn, openQueue, queueAt, workerAt } from '../support/queues.js';
import { snapshotOf } from '../support/restore.js';
import { eventually, expectProblem, startService } from '../support/service.js';

async function twoReplicas() {
  const url = newDatabaseUrl();
  const replicas = [await startService({ DATABASE_URL: url }), await startService({ DATABASE_URL: url })];
  for (const { stop } of replicas) onTestFinished(stop);
  return { url, stale: replicas[0].api, other: replicas[1].api };
}

test.each([
  ['is behind the copy', [], [1, 3]],
  ['has as many jobs again', [2], [1, 2, 3]],
  ['has more jobs than the copy', [2, 4], [1, 2, 4, 3]],
])('a session keeps nothing of a lost job if the database %s', async (_, meanwhile, sizes) => {
  const { url, stale, other } = await twoReplicas();
  const session = await stale.open({ speeds: [1, 1], policy: 'greedy' });
  const post = (api, size) => api.post(`${session}/jobs`).send({ size }).expect(201);
  await post(stale, 1);
  const restore = await snapshotOf(url);
  await post(stale, 1000);
  await restore();
  for (const size of meanwhile) await post(other, size);
  await post(stale, 3);

  expect((await stale.jobsOf(session)).map(({ size }) => size)).toEqual(sizes);
  const { machines } = await stale.read(session);
  expect(machines[0].load + machines[1].load).toBe(sizes.reduce((a, b) => a + b));
});

test.each([
  ['is behind the copy', 0],
  ['has the same version again', 3],
  ['has a later version than the copy', 8],
])('a queue runs the jobs whose passes were lost if the database %s', async (_, writesMeanwhile) => {
  const { url, stale, other } = await twoReplicas();
  const queue = await openQueue(stale, { speeds: [1], jobs: jobsNamed('a', 'b', 'c') });
  const worker = await queue.join('1');
  const restore = await snapshotOf(url);
  await worker.pass(await worker.pass(await worker.next()));
  await restore();
  // Each of these joins is one write, and touches no job.
  for (let i = 0; i < writesMeanwhile; i++) await queueAt(other, queue.path).join(`extra ${i}`);
  expect(await sql(url, 'SELECT version FROM queues')).toEqual([{ version: 1 + writesMeanwhile }]);
  const extras = await sql(url, 'SELECT id FROM queue_workers WHERE number > 1');
  for (const { id } of extras) await workerAt(stale, `${queue.path}/workers/${id}`).leave();

  const { passed, ran } = await worker.work();
  expect({ passed, ran: ran.sort() }).toEqual({ passed: true, ran: ['a', 'b', 'c'] });
  expect(await queue.jobs()).toMatchObject(Array(3).fill({ state: 'passed', attempts: 1 }));
});

test('a copy that is merely behind catches up without reading the list again', async () => {
  const { url, stale, other } = await twoReplicas();
  const queue = await openQueue(stale, { speeds: [1], jobs: jobsNamed('a', 'b', 'c') });
  const worker = await queue.join('1');
  const lease = await workerAt(other, worker.path).next();
  // A replica that read the list again would now hand out other names.
  await sql(url, `UPDATE queue_jobs SET name = 'read again ' || name`);
  expect(namesIn(await worker.next())).toEqual(namesIn(lease));
});

test('a worker can tell a lost lease, join or queue from one that was ended on purpose', async () => {
  const { url, stale: api } = await twoReplicas();
  const next = async (path, body = {}) => api.post(`${path}/next?wait=0`).send(body);
  const restore = await snapshotOf(url);
  const queue = await openQueue(api, { speeds: [1, 1], jobs: jobsNamed('a', 'b') });
  const [worker, leaver] = [await queue.join('1'), await queue.join('2')];
  await leaver.leave();

  const unknownLease = await next(worker.path, { lease: 7, results: [] });
  const unknownWorker = await next(`${queue.path}/workers/${crypto.randomUUID()}`);
  const hasLeft = await next(leaver.path);
  await api.delete(queue.path).expect(204);
  const deleted = await next(worker.path);
  await restore();
  const lost = await next(worker.path);

  expectProblem(unknownLease, 400, 'invalid_field');
  for (const reply of [unknownWorker, hasLeft]) expectProblem(reply, 404, 'worker_not_found');
  for (const reply of [deleted, lost]) expectProblem(reply, 404, 'queue_not_found');
  for (const { body } of [unknownLease, unknownWorker, lost]) expect(body.noRecord).toBe(true);
  for (const { body } of [hasLeft, deleted]) expect(body).not.toHaveProperty('noRecord');
});

test('the record of a deleted queue goes once it is a week old', async () => {
  const { url, stale: api } = await twoReplicas();
  const createAndDelete = async () => {
    const { path } = await openQueue(api, { speeds: [1], jobs: jobsNamed('a') });
    await api.delete(path).expect(204);
    return { id: path.slice(-36) };
  };
  await createAndDelete();
  await sql(url, `UPDATE deleted_queues SET deleted_at = now() - interval '8 days'`);
  const recent = [await createAndDelete(), await createAndDelete()];
  expect(await sql(url, 'SELECT id FROM deleted_queues ORDER BY id')).toEqual(recent);
});

test.each(['results', 'lease'])(
  'a worker that waits for work is told at once if its %s are lost',
  async (lost) => {
    const { url, stale: api } = await twoReplicas();
    const queue = await openQueue(api, { speeds: [1, 1], jobs: jobsNamed('a', 'b') });
    const [first, second] = [await queue.join('1'), await queue.join('2')];
    await second.next();
    let restore = lost === 'lease' && (await snapshotOf(url));
    const { lease, jobs } = await first.next();
    restore ||= await snapshotOf(url);
    const next = (body) => Promise.resolve(api.post(`${first.path}/next?wait=60`).send(body));
    const waiting = next({ lease, results: [{ name: jobs[0].name, passed: false }] });
    await eventually(async () => (await queue.read()).counts.failed).toBe(1);
    expect(await first.next({ reported: lease })).toEqual({ state: 'wait' });
    await restore();
    for (const reply of [await waiting, await next({ reported: lease })])
      expect(reply).toMatchObject({ status: 400, body: { noRecord: true } });
  },
);

test('an open heartbeat is told that its lease was lost', async () => {
  const { url, stale: api } = await twoReplicas();
  const queue = await openQueue(api, { speeds: [1], jobs: jobsNamed('a') });
  const worker = await queue.join('1');
  const restore = await snapshotOf(url);
  const { lease } = await worker.next();
  const heartbeat = Promise.resolve(api.post(`${worker.path}/heartbeat?wait=60`).send({ lease }));
  await eventually(() => sql(url, 'SELECT FROM queue_workers WHERE heard_until > 50')).toHaveLength(1);
  await restore();
  expect(await heartbeat).toMatchObject({ status: 400, body: { noRecord: true } });
});
