// The filters with which the web page searches sessions, queues and their jobs.
import { expect, test } from 'vitest';
import { jobsNamed, namesIn, openQueue } from '../support/queues.js';
import { expectProblem, useService } from '../support/service.js';

const { api } = await useService();

const NAMES = ['Unit tests', 'lint', 'unit_2', '100%', 'a\\b', "it's"];
/** Each search with the names that it must find. The characters of a LIKE pattern have no meaning in a search. */
const SEARCHES = [
  ['UNIT', ['Unit tests', 'unit_2']],
  ['t_', ['unit_2']],
  ['%', ['100%']],
  ['\\', ['a\\b']],
  ["'", ["it's"]],
  ['nothing', []],
  ['', NAMES],
];

const byText = (a, b) => a.localeCompare(b);

/** Follows the cursors of a list, two items at a time. */
async function readAll(path, field, query) {
  const items = [];
  for (let cursor = ''; cursor !== null;) {
    const page = await api.read(`${path}?${new URLSearchParams({ ...query, limit: 2, cursor })}`);
    items.push(...page[field]);
    cursor = page.nextCursor;
  }
  return items;
}

async function expectSearches(path, field, nameOf = ({ name }) => name) {
  for (const [search, expected] of SEARCHES)
    expect((await readAll(path, field, { search })).map(nameOf).sort(byText), search).toEqual(
      expected.toSorted(byText),
    );
  expectProblem(await api.get(`${path}?search=%00`), 400, 'invalid_field', 'NUL');
}

test('sessions are found by a part of their name', async () => {
  for (const name of NAMES) await api.open({ speedRatio: 2, name });
  await expectSearches('/v1/sessions', 'sessions');
});

test('queues are found by a part of their suite or build, and by their verdict', async () => {
  const queues = [];
  for (const [i, name] of NAMES.entries()) {
    const names = i % 2 ? { suite: name } : { suite: 'x', build: name };
    queues.push(await openQueue(api, { speeds: [1], jobs: jobsNamed('a', 'b'), ...names }));
  }
  const nameOf = ({ suite, build }) => build ?? suite;
  await expectSearches('/v1/queues', 'queues', nameOf);

  await (await queues[0].join('1')).work();
  await (await queues[1].join('1')).work({ passes: (name) => name === 'a' });
  const found = async (query) => (await readAll('/v1/queues', 'queues', query)).map(nameOf);
  expect(await found({ passed: true })).toEqual([NAMES[0]]);
  expect(await found({ passed: false })).toEqual([NAMES[1]]);
  expect(await found({ passed: false, state: 'running' })).toEqual([]);
});

test("a session's jobs are found by a part of their name, or by their number", async () => {
  const session = await api.open();
  await api
    .post(`${session}/jobs/batch`)
    .send({ jobs: jobsNamed(...NAMES) })
    .expect(201);
  await expectSearches(`${session}/jobs`, 'jobs');
  const found = async (search) =>
    (await readAll(`${session}/jobs`, 'jobs', { search })).map(({ seq }) => seq);
  expect(await found('2')).toEqual([2, 3]);
  expect(await found('#2')).toEqual([2]);
  expect(await found('99999999999')).toEqual([]);
});

test('newest first, any filter gives the same jobs in reverse', async () => {
  const session = await api.open({ speeds: [3, 2, 1] });
  const jobs = Array.from({ length: 2101 }, (_, i) => ({ name: `job ${i % 400}`, size: 1 + (i % 7) }));
  await api.post(`${session}/jobs/batch?last=true&wait=60`).send({ jobs }).expect(201);
  const path = `${session}/jobs`;
  for (const query of [{ after: 2094 }, { name: 'job 7' }, { search: '39', machine: '1', after: 400 }]) {
    const oldestFirst = await readAll(path, 'jobs', query);
    expect(oldestFirst).not.toEqual([]);
    expect(await readAll(path, 'jobs', { ...query, order: 'newest' })).toEqual(oldestFirst.toReversed());
  }
  const whole = await api.read(`${path}?order=newest&limit=10000`);
  expect(whole.jobs).toEqual((await api.jobsOf(session)).toReversed());
  expect(await api.read(`${path}?order=newest&cursor=1`)).toEqual({ jobs: [], nextCursor: null });
});

test("a queue's jobs are found by a part of their name or message, and by being flaky", async () => {
  const queue = await openQueue(api, { speeds: [1], retries: 1, jobs: jobsNamed(...NAMES) });
  const path = `${queue.path}/jobs`;
  await expectSearches(path, 'jobs');

  const worker = await queue.join('1');
  const failsOnce = new Set(['lint']);
  for (let reply = await worker.next(); reply.state === 'work';) {
    const results = namesIn(reply).map((name) =>
      failsOnce.delete(name) ? { name, passed: false, message: 'Timed out' } : { name, passed: true },
    );
    reply = await worker.next({ lease: reply.lease, results });
  }
  const found = async (query) => (await readAll(path, 'jobs', query)).map(({ name }) => name);
  expect(await found({ search: 'timed' })).toEqual(['lint']);
  expect(await found({ flaky: true })).toEqual(['lint']);
  expect(await found({ flaky: false })).toEqual(NAMES.filter((name) => name !== 'lint'));
});
