import { expect, test } from 'vitest';
import { randomSizes } from '../../support/instances.js';
import { sql } from '../../support/database.js';
import { expectProblem, useService } from '../../support/service.js';
import { expectStoredStreamHolds } from '../../support/stored-stream.js';

const { api, databaseUrl, url } = await useService();
const post = (session, type, body, query = '') =>
  api.post(`${session}/jobs/batch?wait=60${query}`).type(type).send(body);
const manySizes = randomSizes(2500, 1000n, 'batch').map(Number);

test.each([
  ['json', { jobs: [{ size: 4 }, 1, { size: '2.5' }, { size: 4, last: true }] }, ''],
  ['application/x-ndjson', '{"size":4}\r\n{"size":1}\n\n2.5\n{"size":4}', '&last=true'],
  ['text/csv', 'size,last\n4,\n1,no\n2.5,0\n4,TRUE\n', ''],
])('a %s batch assigns as single posts do', async (type, body, query) => {
  const singles = await api.stream(await api.open(), [4, 1, 2.5, 4]);
  const batch = await post(await api.open(), type, body, query).expect(201);
  expect(batch.body.jobs).toEqual(singles.map(({ result: _, ...job }) => job));
  expect(batch.body.result).toEqual(singles[3].result);
});

test('a batch of several statements is not interleaved with single posts, and its key replays it', async () => {
  const session = await api.open();
  const batch = (type, body) => post(session, type, body).set('Idempotency-Key', 'k').expect(201);
  const single = () => api.post(`${session}/jobs`).send({ size: 7 }).expect(201);
  const [first, ...singles] = await Promise.all([
    batch('json', { jobs: manySizes }),
    ...Array.from({ length: 20 }, single),
  ]);
  expect(first.body.jobs.at(-1).seq - first.body.jobs[0].seq).toBe(2499);
  await expectStoredStreamHolds(api, session, [...first.body.jobs, ...singles.map(({ body }) => body)]);

  const again = await batch('text/csv', manySizes.join('\n')).expect('Idempotent-Replayed', 'true');
  expect(again.body.jobs).toEqual(first.body.jobs);
});

test.each([
  ['json', { jobs: [...manySizes, -1] }, 400, 'invalid_row', 'Row 2501: size must be from 0'],
  ['json', { jobs: [{ size: 1, last: true }, 2] }, 400, 'invalid_row', 'Row 1: This job is marked last'],
  [
    'json',
    { jobs: [1, { size: 1, nmae: 'a' }] },
    400,
    'invalid_row',
    'Row 2: The job has an unknown field "nmae"',
  ],
  ['json', { jobs: [1, null] }, 400, 'invalid_row', 'Row 2: size must be of type'],
  ['json', { jobs: [] }, 400, 'invalid_field', 'no jobs'],
  ['json', { jobs: [...manySizes, { size: 1, last: true }] }, 422, 'promise_broken', 'at least 1000'],
  ['application/x-ndjson', '1\n\n{"size":', 400, 'invalid_row', 'Row 3: This is not valid JSON'],
  ['text/csv', 'size\n900\n"1,200"', 400, 'ambiguous_number', 'Row 3'],
  ['text/csv', '1\n'.repeat(100_001), 413, 'too_large', '100000 jobs'],
  ['image/png', '1', 415, 'unsupported_media_type', 'text/csv'],
])('bad batch %# stores nothing', async (type, body, status, code, cause) => {
  const session = await api.open({ speedRatio: 2, strict: true });
  expectProblem(await post(session, type, body), status, code, cause);
  expect(await api.read(session)).toMatchObject({ jobCount: 0, status: 'open' });
});

test('a failure in a later statement rolls back the earlier ones', async () => {
  await sql(databaseUrl, `ALTER TABLE jobs ADD CONSTRAINT poison CHECK (name <> 'poison')`);
  const session = await api.open();
  const body = JSON.stringify({ jobs: [...manySizes, { size: 1, name: 'poison' }] });
  const reply = await fetch(`${url}${session}/jobs/batch`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });
  expect([reply.status, (await reply.json()).code]).toEqual([500, 'internal_error']);
  expect(await sql(databaseUrl, 'SELECT FROM jobs WHERE session_id = $1', [session.slice(-36)])).toEqual([]);
  expect((await api.post(`${session}/jobs`).send({ size: 1 })).body.seq).toBe(1);
});

test('the CSV export keeps sizes exact and formulas inert, and can be posted back', async () => {
  const names = ['=1+1', "'=1+1", "'plain", ' @x', '-1', 'a,"b"\r\nc', ' padded ', 'a;b', 'size', 'é😀'];
  const sizes = ['9007199254740993', `0.${'0'.repeat(39)}1`, '1.2', '1000000000000000000', '1.234'];
  const jobs = [...names.map((name, i) => ({ name, size: sizes[i % 5] })), ...manySizes];
  const [original, copy] = [await api.open(), await api.open()];
  await post(original, 'json', { jobs }, '&last=true').expect(201);

  const exported = (session) => api.get(`${session}/jobs`).accept('text/csv').expect(200);
  const { text } = await exported(original);
  expect(text).toMatch(
    /^seq,name,size,last,machine,start,finish,optimalMachine\n1,'=1\+1,9007199254740993,false,slow,0,/,
  );
  expect(text).toContain(`\n2,''=1+1,${sizes[1]},`);

  const { body } = await post(copy, 'text/csv', text).expect(201);
  expect(body.ignoredColumns).toEqual(['seq', 'machine', 'start', 'finish', 'optimalMachine']);
  expect(body.jobs.slice(0, names.length).map(({ name }) => name)).toEqual(names);
  expect((await exported(copy)).text).toBe(text);
});
