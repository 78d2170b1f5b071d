// Applies the missing migrations of prisma/migrations when the service starts. It uses the driver, so that Prisma's
// schema engine need not be downloaded, and it records each migration as `prisma migrate deploy` would.
//
// All migrations run in one transaction, under an advisory lock. Replicas that start together therefore take turns, a
// failure leaves nothing behind, and the work can pass through PgBouncer.
//
// While a migration waits for a lock on a table, Postgres makes the queries of running replicas queue behind it. So an
// attempt waits only 200 ms for a lock. It then rolls back, and is repeated after a pause that doubles each time.
import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import pg from 'pg';
import type { Logger } from 'pino';
import { codeOf } from '../cause.js';
import { PACKAGE_ROOT } from '../package-info.js';
import type { Connection } from './connection/connection.js';
import type { Pool } from './connection/pool.js';
import { MIN_MAJOR } from './postgres-version.js';
import { StartupRetry } from './startup-retry.js';

const MIGRATIONS_FOLDER = new URL('prisma/migrations/', PACKAGE_ROOT);

/** The key of the advisory lock. Prisma's own CLI takes the same one. */
const MIGRATION_LOCK = 72_707_369;

const CREATE_HISTORY_TABLE = `CREATE TABLE _prisma_migrations (
  id VARCHAR(36) PRIMARY KEY,
  checksum VARCHAR(64) NOT NULL,
  finished_at TIMESTAMPTZ,
  migration_name VARCHAR(255) NOT NULL,
  logs TEXT,
  rolled_back_at TIMESTAMPTZ,
  started_at TIMESTAMPTZ NOT NULL DEFAULT now(),
  applied_steps_count INTEGER NOT NULL DEFAULT 0)`;

/** A longer lock timeout would stall running replicas for longer on each attempt. */
const SET_TIMEOUTS = `SET LOCAL lock_timeout = '200ms'; SET LOCAL statement_timeout = '10min'`;

/** The client's limit for one migration. It is above the statement timeout, so that the server gives up first. */
const SCRIPT_TIMEOUT_MS = 11 * 60_000;

/** The longest pause between attempts. Raising it disturbs running replicas less often, but delays the start. */
const MAX_PAUSE_MS = 3000;

/** The SQLSTATE of a statement that waited too long for a lock. */
const LOCK_TIMEOUT = '55P03';

export async function migrate(pool: Pool, schema: string, log: Logger, signal?: AbortSignal): Promise<void> {
  signal?.throwIfAborted();
  const connection = await pool.acquire();
  await connection.releaseAfter(async () => {
    await requireSuitableServer(connection);
    const retry = new StartupRetry(log, signal);
    for (let pauseMs = 50; ; pauseMs = Math.min(2 * pauseMs, MAX_PAUSE_MS)) {
      const blockingLock = await tryToMigrate(connection, schema, log);
      if (!blockingLock) return warnOfOtherApp(connection, schema, log);
      await retry.pause(pauseMs, blockingLock);
    }
  });
}

/** Makes one attempt. Returns null if it succeeded, and otherwise a description of the lock that blocked it. */
async function tryToMigrate(connection: Connection, schema: string, log: Logger): Promise<string | null> {
  let awaitedLock = 'the migration lock';
  try {
    await connection.begin();
    await connection.query(`${SET_TIMEOUTS}; SELECT pg_advisory_xact_lock(${MIGRATION_LOCK})`);
    awaitedLock = 'a lock on the tables';
    const migrations = await applyMissing(connection, await readHistory(connection, schema));
    await connection.query('COMMIT');
    if (migrations.length > 0) log.info({ migrations }, 'Applied migrations');
    return null;
  } catch (error) {
    if (codeOf(error) !== LOCK_TIMEOUT) throw error;
    await connection.query('ROLLBACK');
    return awaitedLock + (await describeHolder(connection, schema));
  }
}

/**
 * Names the oldest transaction that holds the migration lock or a lock on one of our tables. Postgres may hide when
 * another role's transaction began, and such a transaction counts as the oldest.
 */
async function describeHolder(connection: Connection, schema: string): Promise<string> {
  const { rows } = await connection.query<{ pid: number; name: string }>(
    `SELECT pid, application_name AS name FROM pg_locks JOIN pg_stat_activity USING (pid)
     WHERE granted AND database = datid AND datname = current_database()
       AND (objid = ${MIGRATION_LOCK} OR relation IN (SELECT oid FROM pg_class WHERE relnamespace = to_regnamespace($1)))
     ORDER BY xact_start NULLS FIRST LIMIT 1`,
    [pg.escapeIdentifier(schema)],
  );
  return rows[0] ? `, held by ${rows[0].name || 'a client'} in Postgres process ${rows[0].pid}` : '';
}

async function requireSuitableServer(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding`,
  );
  const { major, encoding } = rows[0]!;
  if (major < MIN_MAJOR)
    throw new Error(`it runs Postgres ${major}, and Lastcall needs ${MIN_MAJOR} or later`);
  if (encoding !== 'UTF8') throw new Error(`its encoding is ${encoding}, and Lastcall needs UTF8`);
}

/**
 * Returns the checksum of each applied migration by its name, and points the transaction's search path at the schema.
 * It creates the schema and the history table only if they are missing. IF NOT EXISTS would need the right to create
 * them on every start.
 */
async function readHistory(client: pg.Client, schema: string): Promise<Map<string, string>> {
  const exists = async (query: string): Promise<boolean> =>
    (await client.query(query, [schema])).rowCount !== 0;
  const quoted = pg.escapeIdentifier(schema);
  if (!(await exists('SELECT FROM pg_namespace WHERE nspname = $1')))
    await client.query(`CREATE SCHEMA ${quoted}`);
  await client.query(`SET LOCAL search_path = ${quoted}`);
  if (!(await exists(`SELECT FROM pg_tables WHERE schemaname = $1 AND tablename = '_prisma_migrations'`))) {
    await client.query(CREATE_HISTORY_TABLE);
  }
  const { rows } = await client.query<{ migration_name: string; checksum: string }>(
    'SELECT migration_name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL',
  );
  return new Map(rows.map((row) => [row.migration_name, row.checksum]));
}

async function migrationNames(): Promise<string[]> {
  return (await readdir(MIGRATIONS_FOLDER)).filter((name) => /^\d+_/.test(name)).sort();
}

/**
 * Another Prisma app in the same schema shares the history table, and its `prisma migrate dev` would offer to reset the
 * database. A migration that we do not know may also come from a later version of Lastcall. But such a one has a later name
 * than our newest and was applied after it, so any other must be another app's.
 */
async function warnOfOtherApp(connection: Connection, schema: string, log: Logger): Promise<void> {
  const history = `${pg.escapeIdentifier(schema)}._prisma_migrations`;
  const ours = await migrationNames();
  const { rows } = await connection.queryInOwnTransaction(
    `SELECT migration_name AS name FROM ${history} WHERE migration_name <> ALL ($1)
       AND (migration_name COLLATE "C" < $2 OR finished_at < (SELECT max(finished_at) FROM ${history} WHERE migration_name = $2))
     LIMIT 1`,
    [ours, ours.at(-1)],
  );
  if (rows.length === 0) return;
  log.warn(
    { migration: (rows[0] as { name: string }).name },
    `Another Prisma app uses the schema ${schema}, and will find Lastcall's tables and migrations there. Give Lastcall a schema of its own, by adding ?schema=lastcall to DATABASE_URL. Stored data does not move with that.`,
  );
}

/** Returns the names of the migrations that it has applied. */
async function applyMissing(client: pg.Client, applied: Map<string, string>): Promise<string[]> {
  const missing: string[] = [];
  for (const name of await migrationNames()) {
    const script = await readFile(new URL(`${name}/migration.sql`, MIGRATIONS_FOLDER), 'utf8');
    const checksum = createHash('sha256').update(script).digest('hex');
    if (applied.get(name) === checksum) continue;
    if (applied.has(name)) throw new Error(`migration ${name} differs from the one applied there`);
    await client.query({ text: script, query_timeout: SCRIPT_TIMEOUT_MS } as pg.QueryConfig);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), checksum, name],
    );
    missing.push(name);
  }
  return missing;
}
