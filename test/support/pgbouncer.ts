import { spawn } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject, onTestFinished } from 'vitest';
import { findBinaries } from '../../src/db/embedded/binaries.js';
import { freePort } from '../../src/db/embedded/free-port.js';
import { sql } from './database.js';
import { temporaryFolder } from './processes.js';
import { eventually } from './service.js';
import { findTool, lacksTool } from './tools.js';

/** The path of PgBouncer, or undefined if it is missing and its tests must skip. In CI, a missing one throws. */
export const pgbouncer = lacksTool('pgbouncer') ? undefined : findTool('pgbouncer');

/**
 * Starts a PgBouncer in front of `server` until the test ends, and returns its URL. It runs in transaction mode, and
 * resets every setting between transactions, so code that relies on session state fails.
 */
export async function startPgBouncer({ server = inject('databaseUrl'), poolSize = 4 } = {}) {
  const { port: serverPort, hostname, username, password, pathname } = new URL(server);
  const [folder, port] = [temporaryFolder(), await freePort()];
  const settings = `[databases]
pooled = host=${hostname} port=${serverPort} user=${username} password=${password} dbname=${pathname.slice(1)}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = ${poolSize}
server_round_robin = 1
server_reset_query_always = 1
`;
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'pgbouncer.ini'), settings, { mode: 0o644 });
  const child = spawn(pgbouncer, ['pgbouncer.ini'], {
    cwd: folder,
    stdio: 'ignore',
    ...findBinaries().account,
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const url = `postgresql://anyone@127.0.0.1:${port}/pooled`;
  await eventually(() => sql(url, 'SELECT')).toHaveLength(1);
  return url;
}
