import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pino from 'pino';
import { EmbeddedPostgres } from '../../src/db/embedded/embedded-postgres.js';

/**
 * Vitest's global setup. It starts one real Postgres for the whole run, unless TEST_DATABASE_URL names another. Each
 * service under test gets a schema of its own in that server.
 */
export default async function setup(project) {
  if (process.env.TEST_DATABASE_URL) return project.provide('databaseUrl', process.env.TEST_DATABASE_URL);
  const folder = mkdtempSync(join(tmpdir(), 'lastcall-test-'));
  const postgres = await EmbeddedPostgres.start(folder, pino());
  project.provide('databaseUrl', postgres.url);
  return async () => {
    await postgres.stop();
    rmSync(folder, { recursive: true });
  };
}
