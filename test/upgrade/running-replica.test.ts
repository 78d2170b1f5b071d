// Upgrades a database while a real replica of the last release goes on serving it. That replica is built from the git
// history, so these tests skip themselves in a copy that has none. stored-data.test.ts replays its SQL in any case.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { buildSync } from 'esbuild';
import supertest from 'supertest';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { newDatabaseUrl, sql } from '../support/database.js';
import { startProcess } from '../support/processes.js';
import { startService } from '../support/service.js';

const RELEASE = '20ab07e';
const hasHistory = spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`]).status === 0;

/** Compiles the release's server against today's packages, which takes seconds where an install takes a minute. */
function buildRelease(cwd) {
  execFileSync('tar', ['-x'], {
    cwd,
    input: execFileSync('git', ['archive', RELEASE], { maxBuffer: 2 ** 28 }),
  });
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
  execFileSync(process.execPath, ['node_modules/prisma/build/index.js', 'generate'], {
    cwd,
    env,
    stdio: 'pipe',
  });
  const sources = readdirSync(join(cwd, 'src'), { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.ts'),
  );
  buildSync({ entryPoints: sources.map((file) => join(cwd, 'src', file)), outdir: join(cwd, 'dist') });
  buildSync({
    entryPoints: [join(cwd, 'web/index.html')],
    loader: { '.html': 'copy' },
    outdir: join(cwd, 'dist/web'),
  });
}

describe.skipIf(!hasHistory)(`beside a running replica of ${RELEASE}`, () => {
  let folder;
  beforeAll(() => buildRelease((folder = mkdtempSync(join(tmpdir(), 'lastcall-test-')))));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  /** The old replica creates a session and places a job of size 4, so it has a copy from before the upgrade. */
  async function upgrade() {
    const DATABASE_URL = newDatabaseUrl();
    const old = supertest.agent((await startProcess({ DATABASE_URL }, [], join(folder, 'dist/main.js'))).url);
    const created = await old.post('/v1/sessions').send({ speedRatio: 2, policy: 'greedy' }).expect(201);
    const session = created.headers.location;
    const postOld = (size) => old.post(`${session}/jobs`).send({ size });
    await postOld(4).expect(201);
    const service = await startService({ DATABASE_URL });
    onTestFinished(service.stop);
    return { ...service, old, session, postOld };
  }

  test("both write to a session that is not adjusted, and a follower hears of the old one's writes", async () => {
    const { api, old, session, postOld } = await upgrade();
    await api.post(`${session}/jobs`).send({ size: 1 }).expect(201);
    await api.correct(`${session}/jobs/1`, { actualSize: 4 });
    let shown = await api.read(session);
    for (const [write, expected] of [
      [() => postOld(2).expect(201), { jobCount: 3 }],
      [() => old.post(`${session}/jobs`).send({ size: 5, last: true }).expect(201), { status: 'closed' }],
    ]) {
      const waiting = api.read(`${session}?after=${shown.version}&wait=60`);
      await write();
      shown = await waiting;
      expect(shown).toMatchObject(expected);
    }
    expect(await api.read(`${session}/result?wait=60`)).toMatchObject({
      adjusted: false,
      optimum: { value: 8 },
    });
    expect((await api.get(`${session}/jobs`).accept('text/csv')).text).toContain('actualSize');
  });

  test.each([
    ['overwrite a corrected load', 'patch', 'jobs/1', { actualSize: 40 }],
    ['choose a machine that is out', 'patch', 'machines/slow', { available: false }],
    ['place a job after a pin', 'post', 'jobs', { size: 1, machine: 'fast' }],
  ])('the old replica cannot %s', async (_, method, path, body) => {
    const { api, session, postOld } = await upgrade();
    expect((await api[method](`${session}/${path}`).send(body)).ok).toBe(true);
    const before = await api.read(session);
    await postOld(1).expect(500);
    expect(await api.read(session)).toEqual(before);
    await api.post(`${session}/jobs`).send({ size: 1 }).expect(201);
  });

  test('the old replica may close a corrected session, but leaves its search to a new one', async () => {
    const { api, old, session, stop, databaseUrl } = await upgrade();
    await api.correct(`${session}/jobs/1`, { actualSize: 40 });
    await stop();
    const { body } = await old.post(`${session}/close?wait=1.5`).expect(200);
    expect(body.result).toMatchObject({ achieved: 40, optimum: { status: 'pending' } });
    expect(await sql(databaseUrl, 'SELECT attempts FROM results')).toEqual([{ attempts: 0 }]);
    const plain = (await old.post('/v1/sessions').send({ speedRatio: 2 })).headers.location;
    expect((await old.post(`${plain}/close?wait=60`)).body.result.optimum.status).toBe('optimal');

    const restarted = await startService({ DATABASE_URL: databaseUrl });
    onTestFinished(restarted.stop);
    expect((await restarted.api.read(`${session}/result?wait=60`)).optimum.value).toBe(40);
  });
});
