import { describe, expect, test } from 'vitest';
import { sql } from '../../support/database.js';
import { expectProblem, useService } from '../../support/service.js';

const { api, databaseUrl } = await useService();
const MAX_MIN = { objective: 'max-min', speedRatio: 2 };

test('a worked example gets the machines, times and result that were worked out by hand', async () => {
  const session = await api.open(MAX_MIN);
  const job = { name: null, actualSize: null, last: false, pinned: false, result: null };
  expect(await api.stream(session, [4, 1, 4])).toEqual([
    { ...job, seq: 1, size: 4, machine: 'slow', start: 0, finish: 8, loads: [8, 0] },
    { ...job, seq: 2, size: 1, machine: 'fast', start: 0, finish: 1, loads: [8, 1] },
    {
      ...job,
      seq: 3,
      size: 4,
      last: true,
      machine: 'fast',
      start: 1,
      finish: 5,
      loads: [8, 5],
      result: {
        objective: 'max-min',
        policy: 'alpha',
        achieved: 5,
        optimum: { status: 'optimal', value: 5, bound: 5, gap: 0 },
        ratio: 1,
        guarantee: 2,
        promiseKept: true,
        adjusted: false,
        policies: [
          { policy: 'alpha', achieved: 5, ratio: 1 },
          { policy: 'guarded', achieved: 5, ratio: 1 },
          { policy: 'greedy', achieved: 4, ratio: 1.25 },
          { policy: 'reserve', achieved: 5, ratio: 1 },
        ],
        searching: false,
      },
    },
  ]);
  expectProblem(await api.post(`${session}/jobs`).send({ size: 1 }), 409, 'session_closed');
});

test('a tie that doubles would miss goes to the fast machine, and sums are exact', async () => {
  const replies = await api.stream(await api.open(MAX_MIN), [0.6, 0.2, 0.2, 0.2]);
  expect(replies.map(({ machine }) => machine)).toEqual(['slow', 'fast', 'fast', 'fast']);
  expect(replies[3].loads).toEqual([1.2, 0.6]);
});

test('a size of 0 is a job like any other', async () => {
  const replies = await api.stream(await api.open(MAX_MIN), [0, 0]);
  expect(replies[1]).toMatchObject({ seq: 2, result: { achieved: 0, ratio: 1, promiseKept: true } });
});

describe('a last job that is not the largest', () => {
  test('is assigned, and voids only a guarantee that needs the promise', async () => {
    const resultOf = async (setup) => (await api.stream(await api.open(setup), [5, 0]))[1].result;
    expect(await resultOf(MAX_MIN)).toMatchObject({ promiseKept: false, guarantee: null });
    expect(await resultOf({ ...MAX_MIN, policy: 'greedy' })).toMatchObject({
      promiseKept: false,
      guarantee: 3,
    });
    expect(await resultOf({ speedRatio: 2 })).toMatchObject({ promiseKept: false, guarantee: 1.5 });
  });

  test('can make the ratio unbounded', async () => {
    const replies = await api.stream(await api.open(MAX_MIN), [5, 10, 0]);
    expect(replies[2].result).toMatchObject({ achieved: 0, optimum: { value: 10 }, ratio: null });
  });

  test('is refused by a strict session, which stays as it was', async () => {
    const session = await api.open({ ...MAX_MIN, strict: true });
    await api.post(`${session}/jobs`).send({ size: '9007199254740993' }).expect(201);
    const before = await api.read(session);
    const refused = await api.post(`${session}/jobs`).send({ size: '9007199254740992', last: true });
    expectProblem(refused, 422, 'promise_broken', '9007199254740993');
    expect(await api.read(session)).toEqual(before);
    expect((await api.stream(session, ['9007199254740993']))[0].result.promiseKept).toBe(true);
  });
});

test.each([
  ['{"size": null}', 'invalid_field', 'size must be of type number or string, but is null'],
  ['{"size": 1, "lsat": true}', 'invalid_field', 'unknown field "lsat"'],
  ['{"size": 1, "last": "true"}', 'invalid_field', 'last must be of type boolean'],
  ['{"size": -1}', 'invalid_field', 'size must be from 0 to 1e18'],
  ['{"size": "1e999999999"}', 'invalid_field', 'size must be from 0 to 1e18'],
  ['{"size": 1e999999999}', 'invalid_field', 'size is "1e999999999", which is too large'],
  ['{"size": 1e-999}', 'invalid_field', 'too many decimal places'],
  [`{"size": 0.${'1'.repeat(500_000)}}`, 'invalid_field', 'more than 100 characters'],
  ['{"size": 1, "__proto__": {"last": true}}', 'invalid_field', 'unknown field "__proto__"'],
  ['{}', 'invalid_field', 'lacks the field "size"'],
  ['', 'invalid_field', 'lacks the field "size"'],
  ['[]', 'invalid_field', 'must be of type object'],
  ['{"size": 1', 'malformed_request', 'not valid JSON'],
  ['['.repeat(100_000), 'malformed_request', 'nested'],
])('bad job %# is refused and changes nothing', async (body, code, cause) => {
  const session = await api.open();
  expectProblem(await api.post(`${session}/jobs`).type('json').send(body), 400, code, cause);
  expect(await api.read(session)).toMatchObject({ jobCount: 0, status: 'open' });
});

test("curl's default content type and an oversized body are refused with advice", async () => {
  const jobs = `${await api.open()}/jobs`;
  expectProblem(
    await api.post(jobs).type('form').send('{"size":1}'),
    415,
    'unsupported_media_type',
    'application/json',
  );
  expectProblem(await api.post(jobs).send({ size: 1, name: 'x'.repeat(2 ** 20) }), 413, 'too_large', '1 MiB');
});

test('a full session refuses jobs, and a batch that would overfill it', async () => {
  const session = await api.open();
  const nearlyFull = `UPDATE sessions SET job_count = 999999, job_counts = '{999999,0}' WHERE id = $1`;
  await sql(databaseUrl, nearlyFull, [session.slice(-36)]);
  expectProblem(
    await api.post(`${session}/jobs/batch`).send({ jobs: [1, 2] }),
    409,
    'session_full',
    'room for 1 more',
  );
  expect((await api.post(`${session}/jobs`).send({ size: 1 }).expect(201)).body.seq).toBe(1_000_000);
  expectProblem(await api.post(`${session}/jobs`).send({ size: 1 }), 409, 'session_full');
});

test('jobs are listed in pages, as they were answered, with names as text', async () => {
  const session = await api.open();
  const posted = [];
  for (const name of ["'); DROP TABLE jobs; --", '{"a",NULL}\\', '', '😀\n', null]) {
    const { result: _, ...job } = (await api.post(`${session}/jobs`).send({ size: 0.1, name }).expect(201))
      .body;
    expect(job.name).toBe(name);
    posted.push({ ...job, optimalMachine: null });
  }
  const first = await api.read(`${session}/jobs?limit=3`);
  expect(first.jobs).toEqual(posted.slice(0, 3));
  expect(await api.read(`${session}/jobs?limit=2&cursor=${first.nextCursor}`)).toEqual({
    jobs: posted.slice(3),
    nextCursor: null,
  });
});
