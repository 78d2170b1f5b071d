import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { freePort } from '../../src/db/embedded/free-port.js';
import { newDatabaseUrl, sql } from '../support/database.js';
import { run, startProcess } from '../support/processes.js';
import { eventually, hardSizes } from '../support/service.js';

test('--help and --version answer without starting anything', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await run({}, ['--version']).ended).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
  expect(await run({}, ['--help']).ended).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('--port'),
  });
});

test('--host and --port override the environment, and a port in use gives a clear error', async () => {
  const [port, DATABASE_URL] = [String(await freePort()), newDatabaseUrl()];
  const { url } = await startProcess({ DATABASE_URL, HOST: 'localhost', PORT: '1' }, [
    '--host',
    '127.0.0.1',
    '--port',
    port,
  ]);
  expect(url).toBe(`http://127.0.0.1:${port}`);
  expect(await run({ DATABASE_URL, PORT: port }).ended).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Set another HOST or PORT'),
  });
});

test.each([
  [{ PORT: '80a' }, 'PORT must be a whole number'],
  [{ LOG_LEVEL: 'loud' }, 'LOG_LEVEL must be one of'],
  [{ RETENTION_DAYS: '0' }, 'RETENTION_DAYS must be'],
  [{ RATE_LIMIT: '-1' }, 'RATE_LIMIT must be'],
  [{ API_KEYS: 'a:b,hunter2' }, 'API_KEYS entry 2 must be owner:secret'],
  [{ API_KEYS: 'a:hunter2,b:hunter2' }, 'API_KEYS entry 2 repeats'],
  [{ TRUST_PROXY: 'yes' }, 'TRUST_PROXY'],
  [{ DATABASE_URL: 'mysql://u:hunter2@127.0.0.1/db' }, 'DATABASE_URL must look like'],
  [{ DATABASE_URL: `postgresql://u:hunter2@127.0.0.1:${await freePort()}/db` }, 'ECONNREFUSED'],
  [{ DATA_DIR: 'package.json' }, 'Cannot use DATA_DIR'],
])('%j stops the start with one line that shows no secret', async (env, cause) => {
  const { code, stdout, stderr } = await run(env).ended;
  expect({ code, stdout }).toEqual({ code: 1, stdout: '' });
  expect(stderr).toMatch(/^lastcall: .*\n$/);
  expect(stderr).toContain(cause);
  expect(stderr).not.toContain('hunter2');
});

test('SIGTERM finishes the requests in flight, and hands a running search back', async () => {
  const DATABASE_URL = newDatabaseUrl();
  const service = await startProcess({ DATABASE_URL, SOLVER_TIME_LIMIT_MS: '60000' });
  const [searched, open] = [await service.api.open(), await service.api.open()];
  const waiting = Promise.resolve(
    service.api.post(`${searched}/jobs/batch?last=true&wait=60`).send({ jobs: hardSizes() }),
  );
  const queue = () =>
    sql(DATABASE_URL, 'SELECT lane, attempts, lease_token IS NOT NULL AS leased FROM results');
  await eventually(queue).toEqual([{ lane: 'long', attempts: 1, leased: true }]);

  const headers = { 'content-type': 'application/json', expect: '100-continue' };
  const halfSent = request(`${service.url}${open}/jobs`, { method: 'POST', headers });
  await once(halfSent, 'continue');
  const ended = service.kill('SIGTERM');
  expect((await waiting).body.result.optimum.status).toBe('pending');
  const [reply] = await once(halfSent.end('{"size":3}'), 'response');
  expect(await json(reply)).toMatchObject({ seq: 1, size: 3 });

  expect(await ended).toMatchObject({ code: 0, stderr: '' });
  expect(await queue()).toEqual([{ lane: 'long', attempts: 0, leased: false }]);
});
