import { spawn } from 'node:child_process';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { findBinaries } from '../../src/db/embedded/binaries.js';
import { freePort } from '../../src/db/embedded/free-port.js';
import { newDatabaseUrl, sql } from '../support/database.js';
import { temporaryFolder } from '../support/processes.js';
import { eventually, startService } from '../support/service.js';
import { expectStoredStreamHolds } from '../support/stored-stream.js';

const pgbouncer = [...process.env.PATH.split(delimiter), '/usr/sbin']
  .map((folder) => join(folder, 'pgbouncer'))
  .find(existsSync);

async function startPgBouncer() {
  const { port: serverPort, hostname, username, password, pathname } = new URL(inject('databaseUrl'));
  const [folder, port] = [temporaryFolder(), await freePort()];
  const settings = `[databases]
pooled = host=${hostname} port=${serverPort} user=${username} password=${password} dbname=${pathname.slice(1)}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
default_pool_size = 4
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

// `npm test` needs nothing but Node. CI installs PgBouncer, so there this test always runs.
test.skipIf(!pgbouncer)('replicas start, write and solve through PgBouncer in transaction mode', async () => {
  const DATABASE_URL = newDatabaseUrl(await startPgBouncer());
  const replicas = await Promise.all([1, 2, 3].map(() => startService({ DATABASE_URL })));
  for (const { stop } of replicas) onTestFinished(stop);
  const { api } = replicas[0];
  const session = await api.open();

  const post = (_, i) =>
    replicas[i % 3].api
      .post(`${session}/jobs`)
      .set('Idempotency-Key', `${i % 60}`)
      .send({ size: i % 60 })
      .expect(201);
  const singles = await Promise.all(Array.from({ length: 120 }, post));
  const jobs = Array.from({ length: 1500 }, (_, i) => i);
  const { body } = await api.post(`${session}/jobs/batch?last=true&wait=60`).send({ jobs }).expect(201);

  expect(body.result.optimum.status).toBe('optimal');
  expect(
    await expectStoredStreamHolds(api, session, [...singles.map((reply) => reply.body), ...body.jobs]),
  ).toHaveLength(1560);
});
