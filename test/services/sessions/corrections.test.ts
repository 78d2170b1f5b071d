// Worked examples of pins, actual sizes and absences. histories.test.ts plays random ones.
import pino from 'pino';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Database } from '../../../src/db/database.js';
import { storeProgress } from '../../../src/db/queries/searches.js';
import { hold, sql, waitersFor } from '../../support/database.js';
import { eventually, expectProblem, hardSizes, useService } from '../../support/service.js';

const { api, databaseUrl } = await useService({ SOLVER_TIME_LIMIT_MS: '3000' });
const replica = await useService({ DATABASE_URL: databaseUrl });

const GREEDY = { speedRatio: 2, policy: 'greedy' };
const post = async (session, body, via = api) =>
  (await via.post(`${session}/jobs`).send(body).expect(201)).body;
const loadsOf = async (session) => (await api.read(session)).machines.map(({ load }) => load);
const csvOf = async (session) => (await api.get(`${session}/jobs`).accept('text/csv').expect(200)).text;
const idOf = (session) => session.split('/').at(-1);

describe('a pin', () => {
  test('enters a backlog, which the policy then avoids', async () => {
    const session = await api.open(GREEDY);
    expect(await post(session, { size: 10, machine: 'fast' })).toMatchObject({
      pinned: true,
      loads: [0, 10],
    });
    expect(await post(session, { size: 1, machine: null })).toMatchObject({ pinned: false, machine: 'slow' });
    expect((await api.read(`${session}/jobs/1`)).reason).toBe(
      'The job was pinned, and the policy was not asked. So the job went to the fast machine.',
    );
  });

  test('is part of what an idempotency key stands for, alone and in a batch', async () => {
    const session = await api.open(GREEDY);
    for (const [route, bodyOf] of [
      ['jobs', (job) => job],
      ['jobs/batch', (job) => [1, job]],
    ] as const) {
      const send = (machine) =>
        api
          .post(`${session}/${route}`)
          .set('Idempotency-Key', route)
          .send(bodyOf({ size: 1, machine }));
      const { body } = await send('slow').expect(201);
      await send('slow').expect(201, body);
      for (const other of ['fast', undefined])
        expectProblem(await send(other), 422, 'idempotency_key_reused');
    }
  });

  test("is read from NDJSON, but not from a CSV, where the column is that of the session's own export", async () => {
    const session = await api.open(GREEDY);
    const upload = async (type, text) =>
      (await api.post(`${session}/jobs/batch`).type(type).send(text).expect(201)).body;
    expect(await upload('text/csv', 'name,size,machine\na,1,slow\n')).toMatchObject({
      jobs: [{ machine: 'fast', pinned: false }],
      ignoredColumns: ['machine'],
    });
    const { jobs } = await upload('text/plain', '{"name":"b","size":9,"machine":"slow"}\n');
    expect(jobs).toMatchObject([{ machine: 'slow', pinned: true }]);
  });
});

describe('an actual size', () => {
  test('changes the load and later choices, but not what the job was answered with', async () => {
    const session = await api.open(GREEDY);
    const send = () => api.post(`${session}/jobs`).set('Idempotency-Key', 'a').send({ size: 4 }).expect(201);
    const { result: _, ...posted } = (await send()).body;
    const { reason } = await api.read(`${session}/jobs/1`);

    const corrected = await replica.api.correct(`${session}/jobs/1`, { actualSize: 12 });
    expect(corrected).toEqual({ ...posted, actualSize: 12, optimalMachine: null, reason });
    expect(await api.read(`${session}/jobs/1`)).toEqual(corrected);
    expect((await send()).body).toMatchObject({ ...posted, actualSize: 12 });
    expect(await post(session, { size: 4 })).toMatchObject({ machine: 'slow', loads: [8, 12] });
  });

  test('that equals the posted one keeps the guarantee and the proved optimum', async () => {
    const session = await api.open();
    const { result } = (await api.stream(session, [2, 1, 3, 10])).at(-1);
    const job = await api.correct(`${session}/jobs/4`, { actualSize: '10.0' });
    expect(job).toMatchObject({ actualSize: 10, optimalMachine: 'fast' });
    expect(await api.read(`${session}/result?wait=0`)).toEqual(result);
  });

  test('is exact, and adds a column to the export', async () => {
    const session = await api.open({ speeds: [1, 1], policy: 'greedy' });
    await api.stream(session, [1, 1]);
    expect(await csvOf(session)).not.toContain('actualSize');
    const actualSize = `1.${'0'.repeat(39)}1`;
    expect(await api.correct(`${session}/jobs?wait=60`, { jobs: [{ seq: 2, actualSize }] })).toMatchObject({
      adjusted: true,
      result: { optimum: { status: 'optimal' } },
    });
    const rows = (await csvOf(session)).trim().split('\n');
    expect(rows.map((row) => row.split(',').at(-1))).toEqual(['actualSize', '', actualSize]);
  });

  test('is drawn in the chart, which then shows no guarantee', async () => {
    const session = await api.open();
    await api.stream(session, [2, 1, 3, 10]);
    await api.correct(`${session}/jobs?wait=60`, { jobs: [{ seq: 4, actualSize: 77 }] });
    const svg = String((await api.get(`${session}/schedule.svg`).expect(200)).body);
    expect(svg).toMatch(/alpha, adjusted.*\b78\b.*\b77\b/s);
    expect(svg).not.toMatch(/guarantee|promise/);
  });

  test('that is reported while the chart is being read still ends its guarantee', async () => {
    const session = await api.open();
    await api.stream(session, [2, 10]);
    const id = idOf(session);
    const correction = await hold(databaseUrl, 'LOCK jobs');
    const chart = api
      .get(`${session}/schedule.svg`)
      .expect(200)
      .then(({ body }) => String(body));
    await eventually(() => waitersFor(correction)).toBe(1);
    await correction.client.query(
      `UPDATE jobs SET actual_size = 77 WHERE session_id = '${id}' AND seq = 2;
       UPDATE sessions SET work[2] = 77, adjusted = true, revision = 1 WHERE id = '${id}';
       UPDATE results SET status = 'pending', lane = 'quick', best_work = NULL, session_revision = 1 WHERE session_id = '${id}'`,
    );
    await correction.release();
    expect(await chart).toMatch(/makespan 77/);
    expect(await chart).not.toMatch(/guarantee|makespan 10/);
  });

  test('ends a search that began before it, whose answer is never shown', async () => {
    const session = await api.open();
    const sizes = hardSizes();
    await api.post(`${session}/jobs/batch?last=true&wait=0`).send({ jobs: sizes }).expect(201);
    const searches = `SELECT lease_token AS token FROM results WHERE session_id = $1 AND lane = 'standard' AND lease_token IS NOT NULL`;
    let leases;
    await eventually(async () => (leases = await sql(databaseUrl, searches, [idOf(session)]))).toHaveLength(
      1,
    );

    const jobs = sizes.map((_, i) => ({ seq: i + 1, actualSize: i < 5 ? 3 : 0 }));
    await replica.api.correct(`${session}/jobs`, { jobs });
    const db = new Database(databaseUrl, 2, pino({ level: 'silent' }));
    onTestFinished(() => db.close());
    const best = { work: [1n, 1n], bound: [1n, 1n] };
    const answer = { status: 'optimal', best, assignment: null, nextLane: null };
    expect(await storeProgress(db, { sessionId: idOf(session), ...leases[0] }, answer)).toBe(false);
    expect((await api.read(`${session}/result?wait=60`)).optimum).toMatchObject({
      status: 'optimal',
      value: 9,
    });
  });

  test('never meets the optimum of other sizes in a reply, however the two race', async () => {
    const session = await api.open({ speeds: [1, 1], policy: 'greedy' });
    await api.stream(session, [1]);
    let isDone = false;
    const read = async () => {
      while (!isDone) {
        const { achieved, optimum } = await replica.api.read(`${session}/result?wait=0`);
        expect([null, achieved]).toContain(optimum.value);
      }
    };
    const readers = Promise.all([read(), read(), read()]);
    for (let actualSize = 2; actualSize < 60; actualSize++)
      await api.correct(`${session}/jobs?wait=${actualSize % 2}`, { jobs: [{ seq: 1, actualSize }] });
    isDone = true;
    await readers;
  });

  test('can be reported for twenty thousand jobs at once', async () => {
    const session = await api.open({ speeds: [1, 1], policy: 'greedy' });
    await api.post(`${session}/jobs/batch`).send(Array(20_000).fill(1)).expect(201);
    const jobs = Array.from({ length: 20_000 }, (_, i) => ({ seq: 20_000 - i, actualSize: 0.1 }));
    const { machines } = await api.correct(`${session}/jobs`, { jobs });
    expect(machines).toMatchObject([{ load: 1000 }, { load: 1000 }]);
  });
});

describe('a machine that is out', () => {
  test('gets no job but a pinned one, and nothing is adjusted until a job arrives', async () => {
    const session = await api.open();
    const shown = await api.correct(`${session}/machines/fast`, { available: false });
    expect(shown).toMatchObject({ adjusted: false, machines: [{ available: true }, { available: false }] });
    expect(await api.read(session)).toEqual(shown);
    await post(session, { size: 1, machine: 'fast' });
    expect(await post(session, { size: 9, last: true })).toMatchObject({ machine: 'slow', pinned: false });
    expect((await api.read(`${session}/jobs/2`)).reason).toContain('The other machine was not available.');
  });

  test("leaves the others to `reserve` with the session's own maxRatio", async () => {
    const setup = { policy: 'reserve', maxRatio: 1.79 };
    const machines = [4, 9, 3, 3].map((speed, i) => ({ name: `a/b %${i}`, speed }));
    const [session, smaller] = [
      await api.open({ ...setup, machines }),
      await api.open({ ...setup, machines: machines.toSpliced(1, 1) }),
    ];
    await api.correct(`${session}/machines/${encodeURIComponent('a/b %1')}`, { available: false });
    const sizes = Array.from({ length: 200 }, (_, i) => 1 + ((i * 37) % 23));
    const placedIn = async (path) => (await api.post(`${path}/jobs/batch`).send(sizes).expect(201)).body.jobs;
    expect(await placedIn(session)).toEqual(await placedIn(smaller));
  });

  test('is taken out again by a replica whose own copy says that it is still out', async () => {
    const session = await api.open(GREEDY);
    await api.correct(`${session}/machines/fast`, { available: false });
    await replica.api.correct(`${session}/machines/fast`, { available: true });
    await api.correct(`${session}/machines/fast`, { available: false });
    expect((await post(session, { size: 1 }, replica.api)).machine).toBe('slow');
  });
});

describe('a wrong request changes nothing', async () => {
  const session = await api.open(GREEDY);
  await post(session, { size: 1 });
  for (const name of ['slow', 'fast']) await api.correct(`${session}/machines/${name}`, { available: false });
  const before = [await api.read(session), await api.jobsOf(session)];
  const good = { seq: 1, actualSize: 5 };
  const pinned = { size: 1, machine: 'fast' };

  test.each([
    ['patch jobs/2', { actualSize: 1 }, 404, 'job_not_found', 'has the jobs 1 to 1'],
    ['patch jobs/0', { actualSize: 1 }, 404, 'job_not_found', 'no job 0'],
    ['patch jobs/99999999999', { actualSize: 1 }, 404, 'job_not_found', 'no job 99999999999'],
    ['patch jobs/1', { actualSize: -1 }, 400, 'invalid_field', 'actualSize must be from 0 to 1e18'],
    ['patch jobs/1', { actualSize: null }, 400, 'invalid_field', 'actualSize'],
    ['patch jobs/1', { actualSize: 1, size: 1 }, 400, 'invalid_field', '"size"'],
    ['patch jobs/1?actualSize=2', { actualSize: 1 }, 400, 'invalid_field', 'belongs in the JSON body'],
    ['patch jobs', { jobs: [] }, 400, 'invalid_field', 'jobs'],
    ['patch jobs', { jobs: [good, { seq: 2, actualSize: 1 }] }, 404, 'job_not_found', 'no job 2'],
    [
      'patch jobs',
      { jobs: [good, { seq: 1, actualSize: 6 }] },
      400,
      'invalid_field',
      'Job 1 is listed twice',
    ],
    [
      'patch jobs',
      { jobs: [good, { seq: 1, actualSize: '1e-41' }] },
      400,
      'invalid_field',
      'jobs[1].actualSize',
    ],
    ['patch machines/gpu', { available: true }, 404, 'machine_not_found', 'The machines are "slow", "fast"'],
    ['patch machines/%00', { available: true }, 404, 'machine_not_found', 'no machine'],
    ['patch machines/fast', { available: 'true' }, 400, 'invalid_field', 'available'],
    ['post jobs', { size: 1 }, 409, 'no_machine', 'Bring one back'],
    ['post jobs', { size: 1, machine: 'gpu' }, 400, 'invalid_field', 'no machine "gpu"'],
    ['post jobs/batch', [pinned, 1], 409, 'no_machine', ''],
    ['post jobs/batch', [pinned, { size: 1, machine: 'gpu' }], 400, 'invalid_row', 'Job 2 of the list'],
    [
      'post jobs/batch',
      [pinned, { size: 1, machine: 1 }],
      400,
      'invalid_row',
      'machine must be of type string',
    ],
    ['post jobs/batch?repeats=sum', [pinned], 400, 'invalid_row', 'cannot be merged'],
  ])('%s with %j', async (request, body, status, code, detail) => {
    const [method, path] = request.split(' ');
    expectProblem(await api[method](`${session}/${path}`).send(body), status, code, detail);
    expect([await api.read(session), await api.jobsOf(session)]).toEqual(before);
  });

  test('a pin in a plan or a simulation', async () => {
    for (const route of ['plans', 'simulations'])
      expectProblem(
        await api.post(`/v1/${route}?speedRatio=2`).send([pinned]),
        400,
        'invalid_row',
        'unknown field "machine"',
      );
  });
});

test('no correction is lost when two replicas take posts and corrections at once', async () => {
  const session = await api.open({ speeds: [1, 1], policy: 'greedy' });
  const apis = [api, replica.api];
  async function client(number) {
    for (let i = 0; i < 15; i++) {
      const { seq } = await post(session, { size: 100 }, apis[(number + i) % 2]);
      await Promise.all(apis.map((via) => via.correct(`${session}/jobs/${seq}`, { actualSize: seq })));
    }
  }
  await Promise.all(Array.from({ length: 8 }, (_, number) => client(number)));
  const jobs = await api.jobsOf(session);
  expect(jobs.map(({ actualSize }) => actualSize)).toEqual(Array.from({ length: 120 }, (_, i) => i + 1));
  const workOn = (name) => jobs.reduce((total, { machine, seq }) => total + (machine === name ? seq : 0), 0);
  expect(await loadsOf(session)).toEqual([workOn('1'), workOn('2')]);
});

test('a correction that waited for a close starts the search afresh', async () => {
  const session = await api.open(GREEDY);
  await post(session, { size: 1 });
  const closing = await hold(
    databaseUrl,
    `UPDATE sessions SET status = 'closed', closed_at = now() WHERE id = '${idOf(session)}';
     INSERT INTO results (session_id, status, best_work, bound_work, search_ms)
     VALUES ('${idOf(session)}', 'optimal', '{0,1}', '{0,1}', 0)`,
  );
  const correction = api.correct(`${session}/jobs?wait=60`, { jobs: [{ seq: 1, actualSize: 5 }] });
  await eventually(() => waitersFor(closing)).toBe(1);
  await closing.release();
  expect(await correction).toMatchObject({
    status: 'closed',
    result: { achieved: 5, optimum: { value: 5 } },
  });
});

test('a replica drops its copy of a session whose database went back and caught up again', async () => {
  const session = await api.open(GREEDY);
  await post(session, { size: 1 });
  await sql(databaseUrl, `CREATE TABLE backup AS SELECT * FROM sessions WHERE id = '${idOf(session)}'`);
  await post(session, { size: 1000 });
  await sql(
    databaseUrl,
    `CREATE TEMP TABLE kept AS SELECT * FROM jobs WHERE session_id = '${idOf(session)}' AND seq = 1;
     DELETE FROM sessions WHERE id = '${idOf(session)}';
     INSERT INTO sessions SELECT * FROM backup; INSERT INTO jobs SELECT * FROM kept; DROP TABLE backup`,
  );
  await post(session, { size: 2 }, replica.api);
  expect(await post(session, { size: 3 })).toMatchObject({ seq: 3, loads: [0, 6] });
});
