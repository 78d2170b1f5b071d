import { spawnSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BUNDLED_MAJOR } from '../../src/db/embedded/bundled.js';
import { Cluster } from '../../src/db/embedded/cluster.js';
import { isRunning, run, startProcess, temporaryFolder } from '../support/processes.js';
import { eventually, expectProblem } from '../support/service.js';
import { findTool, lacksTool } from '../support/tools.js';

test('the embedded database keeps its data through Ctrl-C, kill -9 and its own crash', async () => {
  const env = { DATA_DIR: join(temporaryFolder(), 'not yet', 'data'), LANG: 'xx_XX.UTF-8' };
  const postgresPid = () => new Cluster(env.DATA_DIR).serverInPidFile()?.pid;
  let service = await startProcess(env);
  const session = await service.api.open();
  const post = (size) =>
    service.api.post(`${session}/jobs`).set('Idempotency-Key', `job ${size}`).send({ size });
  await post(1).expect(201);

  // A second service cannot use the same folder.
  const second = await run(env).ended;
  expect(second).toMatchObject({ code: 1, stderr: expect.stringContaining('in use by another Lastcall') });

  // Ctrl-C stops Postgres too.
  const first = postgresPid();
  expect(await service.kill('SIGINT')).toMatchObject({ code: 0, stderr: '' });
  await eventually(() => isRunning(first)).toBe(false);
  service = await startProcess(env);
  await post(2).expect(201);

  // kill -9 leaves Postgres running, and the next service adopts it.
  const orphan = postgresPid();
  await service.kill('SIGKILL');
  service = await startProcess(env);
  expect(postgresPid()).toBe(orphan);
  await post(2).expect(201).expect('Idempotent-Replayed', 'true');

  // When Postgres crashes, the service starts it again.
  process.kill(orphan, 'SIGKILL');
  await eventually(() => postgresPid() ?? orphan).not.toBe(orphan);
  await eventually(async () => (await post(3)).status).toBe(201);

  // Both die together.
  await service.kill('SIGKILL');
  process.kill(postgresPid(), 'SIGKILL');
  service = await startProcess(env);
  expect((await service.api.jobsOf(session)).map(({ size }) => size)).toEqual([1, 2, 3]);
  await service.kill('SIGTERM');
  expect(postgresPid()).toBeUndefined();
});

const versionIn = (dataDir) => Number(readFileSync(join(dataDir, 'postgres', 'PG_VERSION'), 'utf8'));
const BUNDLED = /native.bin.postgres/;

test.skipIf(lacksTool('initdb'))('a new DATA_DIR gets the installed Postgres', async () => {
  const DATA_DIR = temporaryFolder();
  const { output, api } = await startProcess({ DATA_DIR });
  await api.open();
  expect(output.stdout).toContain('The embedded Postgres is running');
  expect(output.stdout).not.toMatch(BUNDLED);
  const installed = spawnSync(findTool('initdb'), ['--version'], { encoding: 'utf8' }).stdout;
  expect(versionIn(DATA_DIR)).toBeGreaterThanOrEqual(Number(/\d+/.exec(installed)[0]));
});

test('a DATA_DIR keeps the major version that made it, and says which to install if that is missing', async () => {
  const DATA_DIR = temporaryFolder();
  await new Cluster(DATA_DIR).prepare(BUNDLED_MAJOR);
  const service = await startProcess({ DATA_DIR });
  await service.api.open();
  await service.kill('SIGTERM');
  expect(versionIn(DATA_DIR)).toBe(18);

  writeFileSync(join(DATA_DIR, 'postgres', 'PG_VERSION'), '99\n');
  expect(await run({ DATA_DIR }).ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('there is no Postgres 99'),
  });
});

test('a full disk is named, and the service recovers once there is space again', async ({ skip }) => {
  const DATA_DIR = temporaryFolder();
  const mounted = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=128m', 'tmpfs', DATA_DIR]);
  skip(mounted.status !== 0, 'Only root can make a small disk.');
  onTestFinished(() => void spawnSync('umount', ['--lazy', DATA_DIR]));
  // A service that is stopped while it is still restarting its Postgres can leave that running, for the next to adopt.
  onTestFinished(() => new Cluster(DATA_DIR).shutDown());
  const service = await startProcess({ DATA_DIR });
  const session = await service.api.open();
  await service.api.post(`${session}/jobs`).send({ size: 1 }).expect(201);

  const filler = join(DATA_DIR, 'filler');
  const fill = () => spawnSync('sh', ['-c', 'head -c 128m /dev/zero >> "$0"', filler]);
  fill();
  // Postgres frees a little as it crashes and restarts, so the disk is kept full.
  const filling = setInterval(fill, 10);
  onTestFinished(() => clearInterval(filling));
  process.kill(new Cluster(DATA_DIR).serverInPidFile().pid, 'SIGKILL');
  await eventually(() => service.output.stdout).toContain('the disk of DATA_DIR is full');
  for (const reply of [await service.api.get('/readyz'), await service.api.get(session)])
    expectProblem(reply, 503, 'database_unavailable', 'disk is full');

  clearInterval(filling);
  rmSync(filler);
  await eventually(async () => (await service.api.get(session)).body.jobCount).toBe(1);
});
