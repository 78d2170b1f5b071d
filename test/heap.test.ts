import { LRUCache } from 'lru-cache';
import { expect, onTestFinished, test, vi } from 'vitest';
import { HeapBudget, isTransient } from '../src/heap.js';
import { newDatabaseUrl, sql } from './support/database.js';
import { startProcess } from './support/processes.js';
import { jobsNamed, openQueue } from './support/queues.js';
import { eventually, expectProblem, startService } from './support/service.js';

function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}

test('a reservation empties the cache as far as it must, and is refused only by other reservations', () => {
  const heap = new HeapBudget(100);
  const cache = new LRUCache({ maxSize: 1000, sizeCalculation: (size) => size });
  heap.lendUnreservedTo(cache);
  for (const key of 'abc') cache.set(key, 30);

  const [first, second] = [heap.open(), heap.open()];
  first.reserve(35);
  expect([...cache.keys()]).toEqual(['c', 'b']);
  second.reserve(65);
  expect(cache.size).toBe(0);

  const [crowdedOut, tooLarge] = [errorOf(() => second.reserve(1)), errorOf(() => second.reserve(36))];
  expect([crowdedOut, tooLarge]).toMatchObject([{ code: 'overloaded' }, { code: 'overloaded' }]);
  expect([crowdedOut, tooLarge].map(isTransient)).toEqual([true, false]);

  first.release();
  first.release();
  expect(() => first.reserve(1)).toThrow('over');
  second.reserve(35);
  expect(() => heap.open().reserve(1)).toThrow('short of memory');
});

/** Starts the service, and returns its heap budget and its cache of queues beside the client. */
async function startWithInternals() {
  const lend = vi.spyOn(HeapBudget.prototype, 'lendUnreservedTo');
  onTestFinished(() => lend.mockRestore());
  const { api, stop } = await startService();
  onTestFinished(stop);
  return { api, heap: lend.mock.contexts[0], cache: lend.mock.lastCall[0] };
}

test('a deleted queue leaves the cache', async () => {
  const { api, cache } = await startWithInternals();
  const queue = await openQueue(api, { speeds: [1], jobs: jobsNamed('a') });
  await queue.join('1');
  expect(cache.size).toBe(1);
  await api.delete(queue.path).expect(204);
  expect(cache.size).toBe(0);
});

test('a worker whose heartbeats find no memory keeps its lease', async () => {
  const { api, heap } = await startWithInternals();
  const queue = await openQueue(api, { speeds: [1], jobs: jobsNamed('a'), leaseSeconds: 3 });
  const worker = await queue.join('1');
  const lease = await worker.next();

  const { reserve, release } = heap.open();
  reserve(Math.floor(heap.capacity) - 10);
  for (const end = Date.now() + 4000; Date.now() < end;)
    expectProblem(await api.post(`${worker.path}/heartbeat`).send({ lease: lease.lease }), 503, 'overloaded');
  release();
  expect(await worker.heartbeat(lease)).toBe(false);
});

const onHeapOf = (megabytes, DATABASE_URL = newDatabaseUrl()) =>
  startProcess({ DATABASE_URL, NODE_OPTIONS: `--max-old-space-size=${megabytes}` });

/** The euro sign makes every character of a name take two bytes. */
const listOf = (count, length) =>
  Array.from({ length: count }, (_, i) => ({ name: `€${i}`.padEnd(length, 'x'), size: 1 + (i % 977) }));

test('a heap of 256 MB serves eight queues of 100,000 jobs', async () => {
  const { api } = await onHeapOf(256);
  const jobs = listOf(100_000, 40);
  const workers = [];
  for (let i = 0; i < 8; i++) workers.push(await (await openQueue(api, { speeds: [1], jobs })).join('1'));
  expect(await workers[0].next()).toMatchObject({ state: 'work' });
});

test('what a small heap cannot hold gets a 503, and the service carries on', async () => {
  const url = newDatabaseUrl();
  const large = await startService({ DATABASE_URL: url });
  const jobs = listOf(3600, 9000);
  const { path } = await openQueue(large.api, { speeds: [1], jobs });
  await large.stop();

  const { api, url: address } = await onHeapOf(128, url);
  for (const reply of [
    await api.post('/v1/plans').send({ speeds: [1, 2], jobs }),
    await api.post(`${path}/workers`).send({ machine: '1' }),
  ])
    expectProblem(reply, 503, 'overloaded', '--max-old-space-size');

  // These clients do not read their replies, which together would fill the heap several times.
  const pages = await Promise.all(
    Array.from({ length: 40 }, () => fetch(`${address}${path}/jobs?limit=10000`)),
  );
  expect(new Set(pages.map(({ status }) => status))).toEqual(new Set([200, 503]));
  await Promise.allSettled(pages.map(({ body }) => body.cancel()));

  await eventually(async () => (await api.get(`${path}/jobs?limit=200`)).status).toBe(200);
  expect((await api.stream(await api.open(), [1, 2])).at(-1).result.ratio).toBe(1);
});

test('a suite skips a round that is too large for the heap, so that its next build can start', async () => {
  const url = newDatabaseUrl();
  const { api, output } = await onHeapOf(128, url);
  const queue = await openQueue(api, { speeds: [1], suite: 'large', jobs: jobsNamed('a') });
  const worker = await queue.join('1');
  await sql(
    url,
    `INSERT INTO queue_jobs SELECT id, n, repeat('x', 9000) || n FROM queues, generate_series(1, 3000) AS n`,
  );
  await worker.work();
  await openQueue(api, { speeds: [1], suite: 'large', jobs: jobsNamed('a') });
  await eventually(() => output.stdout).toContain('A suite could not learn from a round');
});
