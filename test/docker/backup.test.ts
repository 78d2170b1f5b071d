// Runs the manual's commands for backing up and restoring. For Compose, a stand-in for `docker` runs the Postgres tools
// against a real server, and does nothing for `stop` and `up`.
import { execFileSync, spawnSync } from 'node:child_process';
import { chownSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../src/db/embedded/free-port.js';
import { codeBlockWith } from '../support/manual.js';
import { temporaryFolder } from '../support/processes.js';
import { startService } from '../support/service.js';
import { findTool, lacksTool } from '../support/tools.js';

const DOCKER = `#!/bin/sh
if [ "$1 $2 $3 $4" = 'compose exec -T postgres' ]; then shift 4; exec "$@"; fi`;

/** An installed Postgres with Compose's user and database. The embedded one comes without pg_dump and psql. */
async function startDeployment(query) {
  const [cwd, bin, port] = [temporaryFolder(), dirname(findTool('initdb')), await freePort()];
  const account = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
  if (account.uid) chownSync(cwd, account.uid, account.gid);
  const env = {
    PATH: `${join(cwd, 'bin')}:${bin}:${process.env.PATH}`,
    PGHOST: '127.0.0.1',
    PGPORT: port,
    PGDATA: 'data',
    DATABASE_URL: `postgresql://lastcall@127.0.0.1:${port}/lastcall`,
  };
  const asServer = (script) => execFileSync('sh', ['-c', script], { cwd, env, stdio: 'pipe', ...account });
  asServer(
    `initdb -U lastcall -A trust -E UTF8 --no-sync && pg_ctl -l log -o '-h 127.0.0.1 -k ""' start && createdb -U lastcall lastcall`,
  );
  onTestFinished(() => asServer('pg_ctl -m immediate stop'));
  mkdirSync(join(cwd, 'bin'));
  writeFileSync(join(cwd, 'bin/docker'), DOCKER, { mode: 0o755 });

  return {
    backupFile: join(cwd, 'backup.sql'),
    run: (script) => spawnSync('sh', ['-c', script], { cwd, env }).status,
    withService: async (work) => {
      const service = await startService({ DATABASE_URL: env.DATABASE_URL + query });
      return work(service.api).finally(service.stop);
    },
  };
}

async function contentsOf(api) {
  const { sessions } = await api.read('/v1/sessions');
  return Promise.all(
    sessions.map(async (session) => [session, await api.jobsOf(`/v1/sessions/${session.id}`)]),
  );
}

async function addSession(api) {
  await api.stream(await api.open(), [2, 1, 3, 10]);
  return contentsOf(api);
}

const manual = (text) => codeBlockWith('docs/operations.md', text);
const own = { backUp: manual('pg_dump "$DATABASE_URL"'), restore: manual('psql "$DATABASE_URL"') };

test.skipIf(lacksTool('initdb')).each([
  { name: 'Compose', backUp: manual('postgres pg_dump'), restore: manual('postgres psql') },
  { name: 'your own Postgres', ...own },
  {
    name: 'a schema of its own',
    schema: 'lastcall',
    backUp: own.backUp.replace('pg_dump', 'pg_dump --schema=lastcall'),
    restore: own.restore.replace(/-c '.*'/, "-c 'DROP SCHEMA lastcall CASCADE'"),
  },
])(
  'with $name, a backup replaces a database in use, whole or not at all',
  async ({ backUp, restore, schema = 'public' }) => {
    const { backupFile, run, withService } = await startDeployment(
      schema === 'public' ? '' : `?schema=${schema}`,
    );
    // The second time, the backup is of a database that was itself restored.
    for (let round = 0; round < 2; round++) {
      const backedUp = await withService(addSession);
      expect(run(backUp)).toBe(0);
      const later = await withService(addSession);

      const backup = readFileSync(backupFile, 'utf8');
      const cutShort = backup.slice(0, backup.indexOf(`COPY ${schema}.sessions`));
      for (const damaged of [
        '',
        cutShort,
        backup.replace(`COPY ${schema}.results`, `COPY ${schema}.nowhere`),
      ]) {
        writeFileSync(backupFile, damaged);
        expect(run(restore)).not.toBe(0);
      }
      expect(await withService(contentsOf)).toEqual(later);

      writeFileSync(backupFile, backup);
      expect(run(restore)).toBe(0);
      expect(await withService(contentsOf)).toEqual(backedUp);
    }
  },
);
