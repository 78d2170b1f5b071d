// Applies Prisma's migration folders through the driver, so that no engine has to be downloaded,
// and records them as `prisma migrate deploy` would.
import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import pg from 'pg';
import { causeOf } from '../cause.js';
import { PACKAGE_ROOT } from '../package-info.js';

const FOLDER = new URL('prisma/migrations/', PACKAGE_ROOT);

/** The lock that Prisma's own CLI takes. */
const LOCK = 72_707_369;

const HISTORY = `CREATE TABLE _prisma_migrations (
  id VARCHAR(36) PRIMARY KEY,
  checksum VARCHAR(64) NOT NULL,
  finished_at TIMESTAMPTZ,
  migration_name VARCHAR(255) NOT NULL,
  logs TEXT,
  rolled_back_at TIMESTAMPTZ,
  started_at TIMESTAMPTZ NOT NULL DEFAULT now(),
  applied_steps_count INTEGER NOT NULL DEFAULT 0)`;

/** All in one transaction: replicas take turns, a failure leaves nothing, and PgBouncer can carry it. */
export async function migrate(url: string, schema: string): Promise<void> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 5000 });
  client.on('error', () => {});
  try {
    await client.connect();
    await requireSuitableServer(client);
    await client.query(`BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(${LOCK})`);
    await applyMissing(client, await readHistory(client, schema));
    await client.query('COMMIT');
  } catch (error) {
    const database = `${client.host}:${client.port}/${client.database}`;
    throw new Error(`Cannot use the database at ${database}: ${causeOf(error)}. Check DATABASE_URL.`, {
      cause: error,
    });
  } finally {
    await client.end();
  }
}

async function requireSuitableServer(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    `SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding`,
  );
  const { major, encoding } = rows[0]!;
  if (major < 15) throw new Error(`it runs Postgres ${major}, and Lastcall needs 15 or later`);
  if (encoding !== 'UTF8') throw new Error(`its encoding is ${encoding}, and Lastcall needs UTF8`);
}

/** The checksums of the applied migrations. It creates only what is missing, so a later start needs no such right. */
async function readHistory(client: pg.Client, schema: string): Promise<Map<string, string>> {
  const exists = async (query: string): Promise<boolean> =>
    (await client.query(query, [schema])).rowCount !== 0;
  const quoted = pg.escapeIdentifier(schema);
  if (!(await exists('SELECT FROM pg_namespace WHERE nspname = $1')))
    await client.query(`CREATE SCHEMA ${quoted}`);
  await client.query(`SET LOCAL search_path = ${quoted}`);
  if (!(await exists(`SELECT FROM pg_tables WHERE schemaname = $1 AND tablename = '_prisma_migrations'`))) {
    await client.query(HISTORY);
  }
  const { rows } = await client.query<{ migration_name: string; checksum: string }>(
    'SELECT migration_name, checksum FROM _prisma_migrations WHERE finished_at IS NOT NULL',
  );
  return new Map(rows.map((row) => [row.migration_name, row.checksum]));
}

async function applyMissing(client: pg.Client, applied: Map<string, string>): Promise<void> {
  const names = (await readdir(FOLDER)).filter((name) => /^\d+_/.test(name)).sort();
  for (const name of names) {
    const script = await readFile(new URL(`${name}/migration.sql`, FOLDER), 'utf8');
    const checksum = createHash('sha256').update(script).digest('hex');
    if (applied.get(name) === checksum) continue;
    if (applied.has(name)) throw new Error(`migration ${name} differs from the one applied there`);
    await client.query(script);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), checksum, name],
    );
  }
}
