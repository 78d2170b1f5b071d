import pino from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Database } from '../../src/db/database.js';
import { Refusal } from '../../src/refusal.js';
import { hold, newDatabaseUrl, sql, waitersFor } from '../support/database.js';
import { eventually, expectProblem, useService } from '../support/service.js';

const { api, databaseUrl } = await useService({ DATABASE_POOL_SIZE: '2' });

async function openDatabase() {
  const db = new Database(newDatabaseUrl(), 1, pino({ level: 'silent' }));
  await db.open();
  onTestFinished(() => db.close());
  return db;
}

const backendOf = async (connection) => (await connection.query('SELECT pg_backend_pid() AS pid', []))[0].pid;

test("a posted job is committed through Prisma's client", async () => {
  const session = await api.open();
  const withPrisma = vi.spyOn(Database.prototype, 'withPrisma');
  onTestFinished(() => withPrisma.mockRestore());
  await api.post(`${session}/jobs`).send({ size: 1 }).expect(201);
  const results = withPrisma.mock.settledResults.map(({ value }) => value);
  expect(results).toContainEqual([{ stored: [session.slice(-36)] }]);
});

test('text that looks like a date, JSON or SQL is stored as it was sent', async () => {
  const names = ['2026-01-01T00:00:00.000Z', '{"prisma__type":"date"}', "'); DROP TABLE jobs; --", '$1 \\ ?'];
  const session = await api.open();
  for (const name of names)
    await api.post(`${session}/jobs`).set('Idempotency-Key', name).send({ size: 1, name });
  expect((await api.jobsOf(session)).map(({ name }) => name)).toEqual(names);
  for (const name of names) {
    const queue = { suite: name, build: name, speeds: [1], jobs: [{ name }] };
    const { body } = await api.post('/v1/queues').set('Idempotency-Key', name).send(queue).expect(201);
    expect(body).toMatchObject({ suite: name, build: name });
  }
});

test('with 2,000 calls waiting, new work is refused and a running transaction still commits', async () => {
  const db = await openDatabase();
  const waiting = [];
  await db.transaction(async (transaction) => {
    await transaction.query(`CREATE TABLE ${db.schema}.committed ()`, []);
    for (let i = 0; i < 2000; i++) waiting.push(db.transaction(async () => {}).catch(() => {}));
    await expect(db.query('SELECT 1', [])).rejects.toMatchObject({ code: 'overloaded' });
    await transaction.query(`INSERT INTO ${db.schema}.committed DEFAULT VALUES`, []);
  });
  await Promise.all(waiting);
  expect(await db.query(`SELECT 1 FROM ${db.schema}.committed`, [])).toHaveLength(1);
});

test('a refusal rolls its transaction back and keeps the connection, but a bug closes the connection', async () => {
  const db = await openDatabase();
  const before = await backendOf(db);
  const failWith = (error) =>
    db.transaction(async (transaction) => {
      await transaction.query(`CREATE TABLE ${db.schema}.undone ()`, []);
      throw error;
    });
  // The second attempt would fail to create the table if the first had not been rolled back.
  for (let i = 0; i < 2; i++)
    await expect(failWith(new Refusal('session_not_found', 'no'))).rejects.toThrow('no');
  expect(await backendOf(db)).toBe(before);
  await expect(failWith(new TypeError('bug'))).rejects.toThrow('bug');
  expect(await backendOf(db)).not.toBe(before);
});

test('a delete that waits behind a close still runs when that close fails', async () => {
  const session = await api.open();
  const inTurn = vi.spyOn(Database.prototype, 'inTurn');
  onTestFinished(() => inTurn.mockRestore());
  const holder = await hold(
    databaseUrl,
    `SELECT FROM sessions WHERE id = '${session.slice(-36)}' FOR UPDATE`,
  );
  const closing = Promise.resolve(api.post(`${session}/close`));
  await eventually(() => waitersFor(holder)).toBe(1);
  const deleting = Promise.resolve(api.delete(session));
  await eventually(() => inTurn.mock.calls.length).toBe(2);

  await holder.client.query(
    'SELECT pg_cancel_backend(pid) FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))',
  );
  expectProblem(await closing, 503, 'database_unavailable');
  await holder.release();
  expect((await deleting).status).toBe(204);
  expect(await sql(databaseUrl, 'SELECT FROM sessions WHERE id = $1', [session.slice(-36)])).toEqual([]);
});

test('a closed session that is deleted between two reads gets 404, and is never reported as open', async () => {
  const session = await api.open();
  await api.stream(session, [1, 2]);
  // This imitates a request that reads the session just before its deletion, and reads the result just after.
  await sql(databaseUrl, 'DELETE FROM results WHERE session_id = $1', [session.slice(-36)]);
  for (const request of [api.get(`${session}/result`), api.post(`${session}/close`), api.get(session)])
    expectProblem(await request, 404, 'session_not_found');
  const { sessions } = await api.read('/v1/sessions');
  expect(sessions.map(({ id }) => id)).not.toContain(session.slice(-36));
});

test('Postgres ends the transaction of a replica that stalls, which frees its locks', async () => {
  const db = await openDatabase();
  const stalled = db.transaction(async (transaction) => {
    await transaction.query(`LOCK ${db.schema}.sessions`, []);
    await sql(databaseUrl, `SELECT FROM ${db.schema}.sessions`);
  });
  await expect(stalled).rejects.toMatchObject({ code: 'database_unavailable' });
});

test('a call that gets no connection in time is refused, while the database counts as ready', async () => {
  const db = await openDatabase();
  const busy = db.query('SELECT 1 FROM pg_sleep(7)', []);
  await eventually(() =>
    sql(databaseUrl, `SELECT FROM pg_stat_activity WHERE query = 'SELECT 1 FROM pg_sleep(7)'`),
  ).toHaveLength(1);
  await expect(db.query('SELECT 1', [])).rejects.toThrow('no connection free');
  await db.requireReady();
  expect(await busy).toHaveLength(1);
});
