// The memory budget and the stall checks of src/http/uploads/metering.ts, tested through real connections.
import { randomUUID } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { MemoryBudget } from '../../src/http/uploads/memory-budget.js';
import { hold, waitersFor } from '../support/database.js';
import { eventually, useService } from '../support/service.js';
import { rawRequest, sendRaw } from '../support/wire.js';

const { api, url, logs, databaseUrl } = await useService();
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  expect(logs.filter(({ level }) => level >= 50)).toEqual([]);
});

const SIMULATE = '/v1/simulations?speedRatio=2';
const csv = { 'content-type': 'text/csv' };
/** A list that is large enough to be charged the largest share of the budget, but has only 100 rows to parse. */
const megabyte = `${'1'.padEnd(9999)}\n`.repeat(100);
const simulate = (list) => api.post(SIMULATE).type('text/csv').send(list);
const upload = (headers, body = megabyte) => rawRequest(`POST ${SIMULATE}`, { ...csv, ...headers }, body);

/** Returns a function that counts the uploads that have asked the budget for at least `minBytes`. */
function watchBudget() {
  const { mock } = vi.spyOn(MemoryBudget.prototype, 'grow');
  return (minBytes) =>
    new Set(mock.calls.filter(([, bytes]) => bytes >= minBytes).map(([holder]) => holder)).size;
}

/** After this, the stall checks run only when the test advances the clock. */
const stopClock = () => vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });

/** Polls without advancing the fake clock, which `eventually` would do. */
async function until(isDone) {
  while (!isDone()) await new Promise((resolve) => setTimeout(resolve, 20));
}

test('thirty runners that post a large report at once are all served', async () => {
  const replies = await Promise.all(Array.from({ length: 30 }, () => simulate(megabyte)));
  expect(replies.map(({ status }) => status)).toEqual(Array(30).fill(200));
});

test('a small list is served while large lists wait for memory', async () => {
  const [session, uploadsAskingFor] = [await api.open(), watchBudget()];
  const lock = await hold(databaseUrl, 'SELECT FROM sessions FOR UPDATE');
  const post = () => api.post(`${session}/jobs/batch`).type('text/csv').send(megabyte);
  const batches = Promise.all(Array.from({ length: 12 }, post));
  await eventually(() => uploadsAskingFor(2 ** 25)).toBe(12);
  await simulate('1\n2\n3\n4').expect(200);
  await simulate(megabyte.slice(0, 100_000)).expect(200);
  await lock.release();
  expect((await batches).map(({ status }) => status)).toEqual(Array(12).fill(201));
  expect((await api.read(session)).jobCount).toBe(1200);
});

test('uploads that are pipelined behind a slow request block nobody, and free their memory when the client disconnects', async () => {
  const [session, id, uploadsAskingFor] = [await api.open(), randomUUID(), watchBudget()];
  const lock = await hold(databaseUrl, 'SELECT FROM sessions FOR UPDATE');
  const requests = [rawRequest(`POST ${session}/close`), upload({ 'x-request-id': id })];
  const sockets = await Promise.all(Array.from({ length: 9 }, () => sendRaw(url, ...requests)));
  await eventually(() => uploadsAskingFor(megabyte.length)).toBe(9);
  await eventually(() => waitersFor(lock)).toBe(1);
  await simulate(megabyte).expect(200);

  const release = vi.spyOn(MemoryBudget.prototype, 'release');
  for (const socket of sockets.slice(1)) socket.destroy();
  await eventually(() => logs.filter(({ reqId, status }) => reqId === id && status === 499).length).toBe(8);
  expect(release).toHaveBeenCalledTimes(8);
  await lock.release();
  await eventually(() => sockets[0].received.match(/HTTP\/1.1 200/g)?.length).toBe(2);
});

test.each([
  ['a list', upload({ 'content-length': 2 ** 25 })],
  ['a gzipped list', upload({ 'content-length': 2 ** 25, 'content-encoding': 'gzip' }, gzipSync(megabyte))],
  [
    'a session',
    rawRequest(
      'POST /v1/sessions',
      { 'content-type': 'application/json', 'content-length': 2 ** 20 },
      megabyte,
    ),
  ],
])('%s that stalls blocks nobody, and is cut off after 20 s', async (_, request) => {
  stopClock();
  const uploadsAskingFor = watchBudget();
  const sockets = await Promise.all(Array.from({ length: 9 }, () => sendRaw(url, request)));
  await until(() => uploadsAskingFor(megabyte.length) === 9);
  vi.advanceTimersByTime(20_000);
  await simulate(megabyte).expect(200);
  expect(sockets.map(({ received }) => received)).toEqual(Array(9).fill(''));
  vi.advanceTimersByTime(5000);
  await until(() => sockets.every(({ closed }) => closed));
  for (const { received } of sockets)
    expect(received).toMatch(/^HTTP\/1.1 408.*stalled after 1000000 bytes/s);
});

test.each([
  ['is served while nobody waits', false, 200],
  ['is cut off while others wait', true, 408],
])('an upload that trickles %s', async (_, isBlockingOthers, status) => {
  stopClock();
  vi.spyOn(MemoryBudget.prototype, 'isBlockingOthers').mockReturnValue(isBlockingOthers);
  const uploadsAskingFor = watchBudget();
  const socket = await sendRaw(url, upload({ 'content-length': 20, connection: 'close' }, ''));
  for (let sent = 2; sent <= 20; sent += 2) {
    socket.write('1\n');
    await until(() => uploadsAskingFor(sent) === 1 || socket.closed);
    vi.advanceTimersByTime(5000);
  }
  await until(() => socket.closed);
  expect(socket.received).toMatch(`HTTP/1.1 ${status}`);
});

test('a client that does not read its reply is cut off once others wait', async () => {
  stopClock();
  const isBlockingOthers = vi.spyOn(MemoryBudget.prototype, 'isBlockingOthers').mockReturnValue(false);
  const id = randomUUID();
  // The reply names a machine for each job under each policy, and so is far more than a connection buffers.
  const machines = ['a', 'b'].map((name) => ({ name: name.repeat(500), speed: 1 }));
  const body = JSON.stringify({ machines, jobs: Array(20_000).fill(1) });
  const headers = { 'content-type': 'application/json', 'x-request-id': id };
  const socket = await sendRaw(url, rawRequest('POST /v1/simulations', headers, body));
  await new Promise((resolve) => socket.once('data', () => resolve(socket.pause())));
  const entry = () => logs.find(({ reqId }) => reqId === id);
  vi.advanceTimersByTime(60_000);
  await api.get('/healthz');
  expect(entry()).toBeUndefined();

  isBlockingOthers.mockReturnValue(true);
  await until(() => vi.advanceTimersByTime(5000) && entry());
  expect(entry().status).toBe(499);
});

test.each(['/v1/sessions', SIMULATE])(
  'a body that %s refuses without reading does not block its connection',
  async (path) => {
    const refused = rawRequest(`POST ${path}`, { 'content-type': 'image/png' }, megabyte);
    const socket = await sendRaw(url, refused, rawRequest('GET /healthz'));
    await eventually(() => socket.received).toMatch(/^HTTP\/1.1 415.*HTTP\/1.1 200/s);
  },
);
