import { expect, onTestFinished, test, vi } from 'vitest';
import { unavailable } from '../../src/db/faults.js';
import { Sessions } from '../../src/services/sessions/sessions.js';
import { expectProblem, useService } from '../support/service.js';

const { api, url, logs } = await useService();
const MAX_BYTES = 16 * 2 ** 20;

/** A name of 500 characters that takes about 3,000 bytes, since JSON escapes each control character as six. */
const longName = (i) => String(i).padEnd(500, '\u0001');
const longMachines = (length) => Array.from({ length }, (_, i) => ({ name: longName(i), speed: 1 }));

async function pagesOf(path, field) {
  const pages = [];
  for (let cursor = ''; cursor !== null;) {
    const { body, text } = await api.get(`${path}&cursor=${cursor}`).expect(200);
    pages.push({ items: body[field], bytes: Buffer.byteLength(text) });
    cursor = body.nextCursor;
  }
  return pages;
}

function expectTwoPages([first, ...rest]) {
  expect(first.bytes).toBeLessThanOrEqual(MAX_BYTES);
  expect(first.bytes).toBeGreaterThan(MAX_BYTES - 2 ** 20);
  expect(rest).toHaveLength(1);
}

test('a page of sessions ends at 16 MiB, and the next goes on from there', async () => {
  const ids = [];
  for (let i = 0; i < 36; i++)
    ids.unshift((await api.open({ machines: longMachines(i % 3 ? 256 : 2) })).split('/').at(-1));
  const pages = await pagesOf('/v1/sessions?limit=10000', 'sessions');
  expectTwoPages(pages);
  expect(pages.flatMap(({ items }) => items.map(({ id }) => id))).toEqual(ids);
});

test('a page of jobs ends at 16 MiB, and the next goes on from there', async () => {
  const session = await api.open({ machines: longMachines(3) });
  const jobs = Array.from({ length: 3000 }, (_, i) => ({ name: longName(i), size: 1 }));
  await api.post(`${session}/jobs/batch`).send({ jobs }).expect(201);
  const pages = await pagesOf(`${session}/jobs?limit=10000`, 'jobs');
  expectTwoPages(pages);
  expect(pages.flatMap(({ items }) => items.map(({ name }) => name))).toEqual(jobs.map(({ name }) => name));
});

test('a full page of ordinary jobs is whole, and has no cursor if nothing follows', async () => {
  const session = await api.open();
  const jobs = Array.from({ length: 10_000 }, (_, i) => ({ name: String(i).padEnd(500, 'x'), size: 1 }));
  await api.post(`${session}/jobs/batch`).send({ jobs }).expect(201);
  const pages = await pagesOf(`${session}/jobs?limit=10000`, 'jobs');
  expect(pages.map(({ items }) => items.length)).toEqual([10_000]);
});

test('a failure gives a problem document on a short page, and breaks the connection on a long one', async () => {
  const id = (await api.open({ machines: longMachines(256) })).split('/').at(-1);
  const get = vi.spyOn(Sessions.prototype, 'get');
  onTestFinished(() => void vi.restoreAllMocks());
  await api.read(`/v1/sessions/${id}`);
  const session = await get.mock.results[0].value;
  const failAfter = (count) =>
    vi.spyOn(Sessions.prototype, 'list').mockImplementation(async function* () {
      yield Array(count).fill(session);
      throw unavailable('down');
    });

  failAfter(1);
  expectProblem(await api.get('/v1/sessions'), 503, 'database_unavailable');
  failAfter(10);
  await expect(fetch(`${url}/v1/sessions`).then((reply) => reply.text())).rejects.toThrow('terminated');
  expect(logs.filter(({ msg }) => msg === 'A reply was cut short')).toHaveLength(1);
});
