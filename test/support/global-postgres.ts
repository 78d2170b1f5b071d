import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pino from 'pino';
import { BUNDLED_MAJOR } from '../../src/db/embedded/bundled.js';
import { Cluster } from '../../src/db/embedded/cluster.js';
import { EmbeddedPostgres } from '../../src/db/embedded/embedded-postgres.js';

/**
 * Vitest's global setup. It starts one real Postgres for the whole run, unless TEST_DATABASE_URL names another. Each
 * service under test gets a schema of its own in that server.
 */
export default async function setup(project) {
  if (process.env.TEST_DATABASE_URL) return project.provide('databaseUrl', process.env.TEST_DATABASE_URL);
  const folder = mkdtempSync(join(tmpdir(), 'lastcall-test-'));
  // This is the version that Compose uses. The tests that start a Postgres of their own get the installed one.
  await new Cluster(folder).prepare(BUNDLED_MAJOR);
  const postgres = await EmbeddedPostgres.start(folder, pino({ level: 'warn' }));
  project.provide('databaseUrl', postgres.url);
  return async () => {
    await postgres.stop();
    rmSync(folder, { recursive: true });
  };
}
