// When a client disconnects, the work for its request must stop, and the request must be logged with the status 499.
import { randomUUID } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { Database } from '../../src/db/database.js';
import { SearchRunner } from '../../src/services/searching/search-runner.js';
import { Results } from '../../src/services/sessions/results.js';
import { ThreadPool } from '../../src/threads/thread-pool.js';
import { eventually, useService } from '../support/service.js';
import { rawRequest, sendRaw } from '../support/wire.js';

const { api, url, logs } = await useService();
afterEach(() => {
  vi.restoreAllMocks();
  expect(logs.filter(({ level }) => level >= 50)).toEqual([]);
});

/** Makes every later task of the thread pool hang until it is aborted. Returns the list of their abort signals. */
function holdThreads() {
  const signals = [];
  vi.spyOn(ThreadPool.prototype, 'run').mockImplementation((_task, _input, signal) => {
    signals.push(signal);
    return new Promise((_, reject) => signal?.addEventListener('abort', () => reject(signal.reason)));
  });
  return signals;
}

const statusesOf = (id) => logs.filter(({ reqId }) => reqId === id).map(({ status }) => status);

const session = await api.open();
await api.post(`${session}/jobs`).send({ size: 1 }).expect(201);

const json = { 'content-type': 'application/json' };
const gzipped = { ...json, 'content-encoding': 'gzip' };
const list = (length) => JSON.stringify(Array.from({ length }, (_, i) => ({ name: `job ${i}`, size: 1 })));

test.each([
  ['a chart', `GET ${session}/schedule.svg`, {}, ''],
  ['a plan', 'POST /v1/plans?speedRatio=2', json, list(3)],
  ['a gzipped plan', 'POST /v1/plans?speedRatio=2', gzipped, gzipSync(list(3))],
  ['a simulation', 'POST /v1/simulations?speedRatio=2', json, list(3)],
  ['the parsing of a plan', 'POST /v1/plans?speedRatio=2', gzipped, gzipSync(list(1000))],
  ['the parsing of a simulation', 'POST /v1/simulations?speedRatio=2', json, list(1000)],
  ['the parsing of a batch', `POST ${session}/jobs/batch`, json, list(1000)],
  ['a game', 'POST /v1/adversary', json, '{"speedRatio":1.5,"policy":"alpha"}'],
])('%s is aborted and logged when its client disconnects', async (_, line, headers, body) => {
  const [signals, id] = [holdThreads(), randomUUID()];
  const socket = await sendRaw(url, rawRequest(line, { ...headers, 'x-request-id': id }, body));
  await eventually(() => signals.map((signal) => signal?.aborted)).toEqual([false]);
  socket.destroy();
  await eventually(() => statusesOf(id)).toEqual([499]);
  expect(signals[0].aborted).toBe(true);
});

test('a waiting chart whose client disconnects is never drawn, and frees its place in the queue', async () => {
  const [signals, id] = [holdThreads(), randomUUID()];
  const chart = rawRequest(`GET ${session}/schedule.svg`, { 'x-request-id': id });
  const ask = (length) => Promise.all(Array.from({ length }, () => sendRaw(url, chart)));
  // Two charts take both slots. Of the next 65 requests, 64 wait and one is refused.
  const staying = await ask(2);
  await eventually(() => signals.length).toBe(2);
  const leaving = await ask(65);
  await eventually(() => statusesOf(id)).toEqual([503]);
  for (const socket of leaving) socket.destroy();
  await eventually(() => statusesOf(id)).toEqual([503, ...Array(64).fill(499)]);

  vi.restoreAllMocks();
  const run = vi.spyOn(ThreadPool.prototype, 'run');
  const next = api.get(`${session}/schedule.svg`).then(({ status }) => status);
  await api.get('/healthz');
  for (const socket of staying) socket.destroy();
  expect(await next).toBe(200);
  expect(signals.map(({ aborted }) => aborted)).toEqual([true, true]);
  // One task lays the chart out, and one draws it.
  expect(run).toHaveBeenCalledTimes(2);
});

test.each([
  ['POST', '/close', ''],
  ['POST', '/jobs', '{"size":1,"last":true}'],
  ['POST', '/optimum', '{"timeLimitMs":1}'],
  ['GET', '/result', ''],
])(
  '%s %s stops waiting when its client disconnects, and the search continues',
  async (method, route, body) => {
    // Keep the search from starting, so that the request is still waiting when the client disconnects.
    vi.spyOn(SearchRunner.prototype, 'wake').mockReturnValue();
    const waited = await api.open();
    await api
      .post(`${waited}/jobs?wait=0`)
      .send({ size: 1, last: /optimum|result/.test(route) })
      .expect(201);
    const { mock } = vi.spyOn(Results.prototype, 'get');
    const socket = await sendRaw(url, rawRequest(`${method} ${waited}${route}?wait=60`, json, body));
    const waiting = () => mock.results[mock.calls.findIndex(([, seconds]) => seconds === 60)]?.value;
    await eventually(() => waiting() !== undefined).toBe(true);
    socket.destroy();
    expect((await waiting()).optimum.searching).toBe(true);
    expect(mock.calls.find(([, seconds]) => seconds === 60)[2].aborted).toBe(true);

    vi.restoreAllMocks();
    expect((await api.read(`${waited}/result?wait=60`)).optimum.status).toBe('optimal');
  },
);

test('a HEAD of an export reads no jobs', async () => {
  // Background tasks use the database too, so only the queries of jobs are counted.
  const { mock } = vi.spyOn(Database.prototype, 'withPrisma');
  const readsOfJobs = () => mock.calls.filter(([query]) => String(query).includes('job.findMany')).length;
  const request = (method) => fetch(`${url}${session}/jobs`, { method, headers: { accept: 'text/csv' } });
  expect((await request('HEAD')).headers.get('content-type')).toContain('text/csv');
  expect(readsOfJobs()).toBe(0);
  await (await request('GET')).text();
  expect(readsOfJobs()).toBeGreaterThan(0);
});
