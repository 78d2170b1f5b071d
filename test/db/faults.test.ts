import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Cluster } from '../../src/db/embedded/cluster.js';
import { hold, sql, waitersFor } from '../support/database.js';
import { startOwnPostgres } from '../support/processes.js';
import { eventually, expectProblem, startService, useService } from '../support/service.js';

const { api, databaseUrl } = await useService();

/** One request of each kind that writes to the table `sessions`. */
const writesTo = (api, session) => [
  api.post('/v1/sessions').send({ speedRatio: 2 }),
  api.post(`${session}/jobs`).send({ size: 1 }),
  api.post(`${session}/jobs/batch`).send({ jobs: Array(300).fill(1) }),
  api.post(`${session}/close`),
  api.delete(session),
];

test('on a standby the service serves reads but is not ready, until the standby is promoted', async () => {
  const { url, dataDir } = await startOwnPostgres();
  const { api, stop } = await startService({ DATABASE_URL: url });
  onTestFinished(stop);
  const session = await api.open();
  const cluster = new Cluster(dataDir);
  // Postgres is stopped and comes back by itself, and this file makes it come back as a read-only standby.
  writeFileSync(join(cluster.folder, 'standby.signal'), '');
  process.kill(cluster.serverInPidFile().pid, 'SIGINT');

  await eventually(async () => (await api.get('/readyz')).body.detail).toContain('read-only');
  await api.get(session).expect(200);
  for (const write of writesTo(api, session))
    expectProblem(await write, 503, 'database_unavailable', 'read-only');

  await sql(url, 'SELECT pg_promote()');
  await eventually(async () => (await api.get('/readyz')).status).toBe(200);
  await api.post(`${session}/jobs`).send({ size: 1 }).expect(201);
});

test.each([
  ['disk_full', 'disk is full'],
  ['query_canceled', 'statement timeout'],
  ['lock_not_available', 'lock timeout'],
  ['out_of_memory', 'out of memory'],
  ['data_corrupted', 'SQLSTATE XX001'],
])('a write that fails with %s gets a 503 that names the cause', async (condition, detail) => {
  const session = await api.open();
  await sql(
    databaseUrl,
    `CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ${condition}; END';
     CREATE TRIGGER fail BEFORE INSERT OR UPDATE OR DELETE ON sessions FOR EACH ROW EXECUTE FUNCTION fail()`,
  );
  onTestFinished(() => sql(databaseUrl, 'DROP FUNCTION fail CASCADE'));
  for (const write of writesTo(api, session)) expectProblem(await write, 503, 'database_unavailable', detail);
  expect(await api.read(session)).toMatchObject({ status: 'open', jobCount: 0 });
});

test('writes run under server-side timeouts, so that no abandoned statement keeps running', async () => {
  const session = await api.open();
  await sql(
    databaseUrl,
    `CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
       NEW.name := current_setting('lock_timeout') || ' ' || current_setting('statement_timeout'); RETURN NEW; END $$;
     CREATE TRIGGER note BEFORE INSERT OR UPDATE ON sessions FOR EACH ROW EXECUTE FUNCTION note()`,
  );
  onTestFinished(() => sql(databaseUrl, 'DROP FUNCTION note CASCADE'));
  await api.post(`${session}/jobs`).send({ size: 1 }).expect(201);
  for (const path of [session, await api.open()]) expect((await api.read(path)).name).toBe('20s 25s');
});

test('deletes that wait for a locked session do not use up the pool, and exactly one succeeds', async () => {
  const [session, other] = [await api.open(), await api.open()];
  const holder = await hold(
    databaseUrl,
    `SELECT FROM sessions WHERE id = '${session.slice(-36)}' FOR UPDATE`,
  );
  const deletes = Promise.all(Array.from({ length: 20 }, () => api.delete(session)));
  await eventually(() => waitersFor(holder)).toBeGreaterThan(0);
  for (let i = 0; i < 10; i++) await api.get(other).expect(200);
  await holder.release();
  expect((await deletes).map(({ status }) => status).sort((a, b) => a - b)).toEqual([
    204,
    ...Array(19).fill(404),
  ]);
});
