// A session of over 500 jobs is deleted in two stages. It is hidden from requests at once, and its rows are then
// removed in the background, 500 jobs at a time. The table `deletions` holds the progress.
import pino from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { Database } from '../../src/db/database.js';
import { readMachines } from '../../src/scheduling/setup.js';
import { Services } from '../../src/services/services.js';
import { hold, newDatabaseUrl, sql, waitersFor } from '../support/database.js';
import { startProcess } from '../support/processes.js';
import { eventually, expectProblem, startService } from '../support/service.js';

/** Creates a session with so many batches of 500 jobs, and returns its path. The count is also its idempotency key. */
async function fill(api, batches) {
  const { headers } = await api
    .post('/v1/sessions')
    .set('Idempotency-Key', `${batches}`)
    .send({ speedRatio: 1.5 })
    .expect(201);
  for (let i = 0; i < batches; i++) {
    const batch = api.post(`${headers.location}/jobs/batch`).set('Idempotency-Key', `${i}`);
    await batch.send({ jobs: Array(500).fill(1) }).expect(201);
  }
  return headers.location;
}

async function rowsIn(url) {
  const tables = ['sessions', 'jobs', 'job_keys', 'results', 'deletions'];
  const [counts] = await sql(
    url,
    `SELECT ${tables.map((name) => `(SELECT count(*)::int FROM ${name}) AS ${name}`).join()}`,
  );
  return counts;
}

test('a deleted long session is hidden at once, and the removal of its rows resumes after a crash', async () => {
  const DATABASE_URL = newDatabaseUrl();
  const { api, kill } = await startProcess({ DATABASE_URL });
  const [kept, deleted] = [await fill(api, 3), await fill(api, 7)];
  // A lock on one job stops the removal part of the way through.
  const blocker = await hold(DATABASE_URL, 'SELECT FROM jobs WHERE seq = 2500 FOR UPDATE');
  await api.delete(deleted).expect(204);
  await eventually(() => waitersFor(blocker)).toBe(1);
  expect(await rowsIn(DATABASE_URL)).toMatchObject({ jobs: 1500 + 1500, deletions: 1 });

  for (const request of [
    api.post(`${deleted}/jobs`).send({ size: 1 }),
    api
      .post(`${deleted}/jobs/batch`)
      .set('Idempotency-Key', '6')
      .send({ jobs: Array(500).fill(1) }),
    api.post(`${deleted}/close`),
    api.delete(deleted),
    ...['', '/jobs', '/result'].map((path) => api.get(deleted + path)),
  ]) {
    expectProblem(await request, 404, 'session_not_found');
  }
  expect((await api.read('/v1/sessions')).sessions).toEqual([await api.read(kept)]);
  const recreated = await api
    .post('/v1/sessions')
    .set('Idempotency-Key', '7')
    .send({ speedRatio: 2 })
    .expect(201);
  expect(recreated.headers.location).not.toBe(deleted);

  await kill('SIGKILL');
  await blocker.release();
  const restarted = await startService({ DATABASE_URL });
  onTestFinished(restarted.stop);
  await eventually(() => rowsIn(DATABASE_URL)).toEqual({
    sessions: 2,
    jobs: 1500,
    job_keys: 3,
    results: 0,
    deletions: 0,
  });
  expect(await restarted.api.jobsOf(kept)).toHaveLength(1500);
});

test('a reader that found a session before its deletion gets none of the remaining rows', async () => {
  const log = pino({ level: 'silent' });
  const db = new Database(newDatabaseUrl(), 2, log);
  const services = new Services(db, 0, log);
  // The services are not started, so nothing removes the rows in the background.
  await db.open();
  onTestFinished(() => services.stop());
  const setup = {
    owner: '',
    name: null,
    policy: 'greedy',
    strict: false,
    machines: readMachines({ speedRatio: 2 }),
  };
  const { session: ref } = await services.sessions.create(setup, null);
  const jobs = Array(1500).fill({ size: 1n, name: null, last: false });
  await services.jobs.post(ref, { jobs, idempotency: null }, 0);
  const session = await services.sessions.get(ref);

  await services.sessions.delete(ref);
  const gone = { code: 'session_not_found' };
  await expect(services.jobs.list(session, { after: 0, count: 1500 }).next()).rejects.toMatchObject(gone);
  await expect(services.jobs.schedules(session)).rejects.toMatchObject(gone);
});

test('retention on three replicas deletes what closed long ago, and nothing else', async () => {
  const { api, stop, databaseUrl } = await startService();
  onTestFinished(stop);
  const [open, recent, long] = [await fill(api, 1), await fill(api, 2), await fill(api, 5)];
  const short = await Promise.all(Array.from({ length: 120 }, () => api.open()));
  await Promise.all(
    [recent, long, ...short].map((session) => api.post(`${session}/close?wait=0`).expect(200)),
  );
  await sql(
    databaseUrl,
    `UPDATE sessions SET created_at = now() - interval '1 year',
       closed_at = closed_at - CASE id WHEN $1 THEN interval '11 hours' ELSE interval '13 hours' END`,
    [recent.slice(-36)],
  );
  expect(await rowsIn(databaseUrl)).toMatchObject({ sessions: 123 });

  const replicas = await Promise.all(
    [1, 2, 3].map(() => startService({ DATABASE_URL: databaseUrl, RETENTION_DAYS: '0.5' })),
  );
  for (const replica of replicas) onTestFinished(replica.stop);
  await eventually(() => rowsIn(databaseUrl)).toEqual({
    sessions: 2,
    jobs: 1500,
    job_keys: 3,
    results: 1,
    deletions: 0,
  });
  for (const session of [open, recent]) await api.get(session).expect(200);
  expect(replicas.flatMap(({ logs }) => logs.filter(({ level }) => level > 40))).toEqual([]);
});
