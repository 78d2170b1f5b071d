import { expect, onTestFinished, test, vi } from 'vitest';
import { randomSizes } from '../../support/instances.js';
import { ThreadPool } from '../../../src/threads/thread-pool.js';
import { WRITERS } from '../../support/lists.js';
import { REPORTS } from '../../support/reports.js';
import { eventually, expectProblem, useService } from '../../support/service.js';

const { api, url } = await useService();
const plan = (query, body, type = 'json') => api.post(`/v1/plans?${query}`).type(type).send(body);
const TIMES = { lint: 1, e2e: 8, '=unit, "fast"': 3 };

test('a plan gives each machine its jobs, largest first', async () => {
  const second = {
    name: '2',
    speed: 1,
    load: 4,
    jobs: [
      { name: '=unit, "fast"', size: 3 },
      { name: 'lint', size: 1 },
    ],
  };
  const optimum = { status: 'optimal', value: 4, bound: 4, gap: 0 };
  await plan('speeds=2,1', TIMES).expect(200, {
    optimum,
    machines: [{ name: '1', speed: 2, load: 4, jobs: [{ name: 'e2e', size: 8 }] }, second],
    notes: [],
  });
  await plan('speeds=2,1&machine=2', TIMES).expect(200, { optimum, machines: [second], notes: [] });
});

test('a plan as text lists only the names, and as CSV escapes formulas', async () => {
  await plan('speeds=2,1&machine=2', TIMES).accept('text/plain').expect(200, '=unit, "fast"\nlint\n');
  await plan('speeds=2,1&machine=2', { a: 1 }).accept('text/plain').expect(200, '');
  await plan('speeds=2,1', TIMES)
    .accept('text/csv')
    .expect(200, `machine,name,size\n1,e2e,8\n2,"'=unit, ""fast""",3\n2,lint,1\n`);
  await plan('speeds=2,1&machine=1', TIMES).accept('text/csv').expect(200, 'machine,name,size\n1,e2e,8\n');
});

test('jobs with the same name are merged, and a job with no size gets the mean', async () => {
  const jobs = [{ name: 'a', size: 1 }, { name: 'new' }, { name: 'a', size: 4 }];
  const { body } = await plan('', { speeds: [2, 1], effort: 1, jobs }).expect(200);
  expect(body.machines.map((machine) => machine.jobs)).toEqual([
    [{ name: 'a', size: 5 }],
    [{ name: 'new', size: 2.5 }],
  ]);
  expect(body.notes).toHaveLength(2);
});

test('every format and content type gives the same plan, in any order', async () => {
  const jobs = randomSizes(150, 40n, 'formats').map((size, i) => [
    `suite${i % 7}::test${i}`,
    Number(size) / 8,
  ]);
  const types = [
    'text/plain',
    'application/octet-stream',
    'application/xml',
    'text/xml',
    'application/jsonl',
  ];
  const { body: expected } = await plan('speeds=3,2,2&effort=1', { jobs }).expect(200);
  for (const [i, write] of Object.values(WRITERS).entries()) {
    const reordered = [...jobs.slice(i * 9), ...jobs.slice(0, i * 9)].reverse();
    const { body } = await plan('speeds=3,2,2&effort=1', write(reordered), types[i % 5]).expect(200);
    expect(body.machines).toEqual(expected.machines);
  }
});

test("a tool's own report needs no hints, and repeats can be averaged", async () => {
  const sizesOf = ({ body }) => body.machines.flatMap(({ jobs }) => jobs.map(({ size }) => size));
  expect(sizesOf(await plan('speeds=1,1&by=file', REPORTS.jest[0]))).toEqual([4.052189]);
  expect(sizesOf(await plan('speeds=1,1&repeats=mean', 'a,2\na,4', 'text/csv'))).toEqual([3]);
});

test('batches and simulations read reports too', async () => {
  const report =
    '<testsuite><testcase classname="A" name="x" time="2"/><testcase classname="A" name="y"/></testsuite>';
  for (const path of ['/v1/simulations?speeds=1,1&by=class', `${await api.open()}/jobs/batch?by=class`]) {
    const { body } = await api.post(path).type('text/xml').send(report);
    expect(body).toMatchObject({ jobs: [{ name: 'A', size: 4 }], notes: [expect.stringContaining('mean')] });
  }
});

test.each([
  ['', TIMES, 'Add machine=NAME'],
  ['&machine=3', TIMES, 'There is no machine "3"'],
  ['&machine=1', { a: 9, 'b\nc': 1 }, 'has a line break'],
  ['&machine=1', [['a', 9], 1], 'has no name'],
  ['&machine=1&effort=6', TIMES, 'effort must be <= 5'],
  ['&machine=1', { jobs: [['a', 1]], timeLimitMs: 5 }, 'unknown field "timeLimitMs"'],
])('bad request %# for a plain-text plan is refused', async (query, body, cause) => {
  expectProblem(await plan(`speeds=2,1${query}`, body).accept('text/plain'), 400, 'invalid_field', cause);
});

test("a plan's thread is told to stop when its client leaves", async () => {
  const run = vi.spyOn(ThreadPool.prototype, 'run').mockImplementation(() => new Promise(() => {}));
  onTestFinished(() => run.mockRestore());
  const client = new AbortController();
  const reply = fetch(`${url}/v1/plans?speeds=2,1`, { method: 'POST', body: '[1,2]', signal: client.signal });
  await eventually(() => run.mock.calls.length).toBe(1);
  const [, , signal] = run.mock.calls[0];
  expect(signal.aborted).toBe(false);
  client.abort();
  await expect(reply).rejects.toThrow('aborted');
  await eventually(() => signal.aborted).toBe(true);
});

test('a plan accepts a single machine, and a simulation refuses it', async () => {
  const jobs = [
    ['a', 3],
    ['b', 5],
  ];
  for (const request of [
    api.post('/v1/plans').send({ speeds: [2], jobs }),
    api.post('/v1/plans?speeds=2').send(jobs),
  ]) {
    expect((await request.expect(200)).body).toMatchObject({
      optimum: { status: 'optimal', value: 4 },
      machines: [{ jobs: [{ name: 'b' }, { name: 'a' }] }],
    });
  }
  expectProblem(await api.post('/v1/simulations?speeds=2').send(jobs), 400, 'invalid_field', 'Give 2 to');
});
