// Direct access to the Postgres server that all tests share, which global-postgres.ts starts.
import { createHash, randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import pg from 'pg';
import { inject, onTestFinished } from 'vitest';

/** A URL with a new schema name, which isolates one test. The service creates the schema when it starts. */
export function newDatabaseUrl(server = inject('databaseUrl')) {
  const url = new URL(server);
  url.searchParams.set('schema', `Test-${randomUUID()}`);
  return url.href;
}

/** Opens a connection whose search path is the URL's schema. */
export async function connect(url) {
  const client = new pg.Client({ connectionString: url }).on('error', () => {});
  await client.connect();
  await client.query(`SET search_path = "${new URL(url).searchParams.get('schema') ?? 'public'}"`);
  return client;
}

/** Runs SQL on a connection of its own, and returns the rows. */
export async function sql(url, text, values = []) {
  const client = await connect(url);
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** Creates a database in the shared server, with these defaults for its connections, and returns its URL. */
export async function newDatabaseWith(settings) {
  const [server, name] = [inject('databaseUrl'), `test-${randomUUID()}`];
  await sql(server, `CREATE DATABASE "${name}"`);
  const changes = Object.entries(settings).map(
    ([key, value]) => `ALTER DATABASE "${name}" SET ${key} = '${String(value)}'`,
  );
  await sql(server, changes.join(';'));
  return Object.assign(new URL(server), { pathname: name }).href;
}

/** Runs a statement in a transaction that stays open, holding its locks, until `release` or the end of the test. */
export async function hold(url, statement) {
  const client = await connect(url);
  onTestFinished(() => client.end());
  await client.query(
    'BEGIN; SET LOCAL idle_in_transaction_session_timeout = 0; SET LOCAL statement_timeout = 0',
  );
  await client.query(statement);
  return { client, release: () => client.query('COMMIT') };
}

/** Counts the statements that are waiting for the locks of a transaction that `hold` opened. */
export async function waitersFor({ client }) {
  const blocked = 'SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY (pg_blocking_pids(pid))';
  return (await client.query(blocked)).rowCount;
}

/** Creates the tables as version 1.0 made them, with the record of its one migration. */
export async function createReleasedTables(url) {
  const name = '20261220000000_init';
  const script = readFileSync(`prisma/migrations/${name}/migration.sql`, 'utf8');
  await sql(
    url,
    `CREATE SCHEMA IF NOT EXISTS "${new URL(url).searchParams.get('schema') ?? 'public'}"; ${script};
     CREATE TABLE _prisma_migrations (
       id TEXT, checksum TEXT, migration_name TEXT, finished_at TIMESTAMPTZ, applied_steps_count INTEGER);
     INSERT INTO _prisma_migrations
     VALUES ('', '${createHash('sha256').update(script).digest('hex')}', '${name}', now(), 1)`,
  );
}
