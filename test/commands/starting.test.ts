// How the service starts when something is in its way: a lock, a silent database or a full disk.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, openSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Cluster } from '../../src/db/embedded/cluster.js';
import { freePort } from '../../src/db/embedded/free-port.js';
import { createReleasedTables, hold, newDatabaseUrl, newDatabaseWith, sql } from '../support/database.js';
import { MAIN, run, startProcess, temporaryFolder } from '../support/processes.js';
import { clientFor, eventually, startService } from '../support/service.js';
import { lacks } from '../support/tools.js';

const lacksSignals = lacks('Support for POSIX signals', process.platform !== 'win32');
const lacksFullDisk = lacks('/dev/full', existsSync('/dev/full'));

const statusOf = (url) => fetch(url).then(({ status }) => status, String);

test('the embedded database ignores variables that are meant for another one', async () => {
  const { api } = await startProcess({
    DATA_DIR: temporaryFolder(),
    PGSSLMODE: 'require',
    PGSSLNEGOTIATION: 'direct',
    PGCHANNELBINDING: 'require',
    PGOPTIONS: '-c default_transaction_read_only=on',
  });
  await api.open();
});

test('an embedded database that rejects the password fails the start, and is stopped', async () => {
  const DATA_DIR = temporaryFolder();
  const cluster = new Cluster(DATA_DIR);
  await cluster.prepare();
  writeFileSync(join(cluster.folder, 'lastcall.password'), 'wrong');
  expect(await run({ DATA_DIR }).ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('password authentication failed'),
  });
  expect(cluster.serverInPidFile()).toBeNull();
});

test('a wait for the embedded database is announced, and Ctrl-C stops the service and the database', async () => {
  const DATA_DIR = temporaryFolder();
  const cluster = new Cluster(DATA_DIR);
  await cluster.prepare();
  // A standby with hot_standby off stays in recovery forever, and never accepts connections.
  writeFileSync(join(cluster.folder, 'standby.signal'), '');
  writeFileSync(join(cluster.folder, 'postgresql.auto.conf'), 'hot_standby = off');
  const { output, kill } = run({ DATA_DIR });
  await eventually(() => output.stdout).toContain('Waiting for the embedded Postgres');
  expect(await kill('SIGINT')).toMatchObject({ code: 0, stderr: '' });
  expect(cluster.serverInPidFile()).toBeNull();
});

test('a wait for the migration lock is announced, and Ctrl-C ends it', async () => {
  // Advisory locks belong to a database, so this one must not be the shared one.
  const DATABASE_URL = await newDatabaseWith({ timezone: 'UTC' });
  await hold(DATABASE_URL, 'SELECT pg_advisory_xact_lock(72707369)');
  const { output, kill } = run({ DATABASE_URL });
  await eventually(() => output.stdout).toContain('Waiting for the migration lock');
  expect(await kill('SIGINT')).toMatchObject({ code: 0, stderr: '' });
});

test('a start gives up on a lock that stays taken', async () => {
  const DATABASE_URL = await newDatabaseWith({ timezone: 'UTC' });
  await hold(DATABASE_URL, 'SELECT pg_advisory_xact_lock(72707369)');
  const now = performance.now.bind(performance);
  const fastClock = vi.spyOn(performance, 'now').mockImplementation(() => 100 * now());
  onTestFinished(() => fastClock.mockRestore());
  await expect(startService({ DATABASE_URL })).rejects.toThrow('waited 60 s for the migration lock, held by');
});

test('Ctrl-C ends a start on a server that never answers', async () => {
  const server = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const { kill } = run({ DATABASE_URL: `postgresql://u@127.0.0.1:${server.address().port}/db` });
  await once(server, 'connection');
  expect(await kill('SIGINT')).toMatchObject({ code: 0, stderr: '' });
});

test('a migration that a backup blocks names the backup, blocks no other query, and then completes', async () => {
  const DATABASE_URL = newDatabaseUrl();
  await createReleasedTables(DATABASE_URL);
  const backup = await hold(DATABASE_URL, `SET application_name = 'pg_dump'; LOCK jobs IN ACCESS SHARE MODE`);
  const { output } = run({ DATABASE_URL });
  await eventually(() => output.stdout).toMatch(/Waiting for a lock on the tables.*pg_dump/);
  for (let i = 0; i < 20; i++)
    await sql(DATABASE_URL, `SET lock_timeout = '20s'; DELETE FROM sessions; DELETE FROM jobs`);
  expect(output.stdout).not.toContain('is ready');
  await backup.release();
  await eventually(() => output.stdout).toContain('is ready');
});

test.skipIf(lacksSignals)('npm start passes on flags and signals', async () => {
  const port = await freePort();
  const npm = spawn('npm', ['start', '--ignore-scripts', '--', '--port', String(port)], {
    env: { ...process.env, PORT: '0', DATABASE_URL: newDatabaseUrl() },
    stdio: 'ignore',
  });
  onTestFinished(() => void npm.kill());
  await eventually(() => statusOf(`http://127.0.0.1:${port}/readyz`)).toBe(200);
  npm.kill('SIGTERM');
  expect(await once(npm, 'exit')).toEqual([0, null]);
  expect(await statusOf(`http://127.0.0.1:${port}/readyz`)).toContain('fetch failed');
});

test.skipIf(lacksFullDisk)('the service works and stops when its log disk is full', async () => {
  const [port, full] = [await freePort(), openSync('/dev/full', 'w')];
  const child = spawn(process.execPath, [MAIN], {
    env: { PORT: String(port), DATABASE_URL: newDatabaseUrl() },
    stdio: ['ignore', full, full],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const api = clientFor(`http://127.0.0.1:${port}`);
  await eventually(() => statusOf(`http://127.0.0.1:${port}/readyz`)).toBe(200);
  await api.stream(await api.open(), Array(100).fill(1));
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
