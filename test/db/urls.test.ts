// The forms of DATABASE_URL that the service accepts, and the remedies with which it refuses the others.
import { execFileSync } from 'node:child_process';
import { chmodSync, chownSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test, vi } from 'vitest';
import { Cluster } from '../../src/db/embedded/cluster.js';
import { freePort } from '../../src/db/embedded/free-port.js';
import { newDatabaseUrl, sql } from '../support/database.js';
import { startService } from '../support/service.js';
import { findTool, lacksTool } from '../support/tools.js';

async function start(DATABASE_URL, env = {}) {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  const service = await startService({ DATABASE_URL });
  onTestFinished(service.stop);
  return service;
}

test.each([
  ['sslaccept=strict', 'sslmode=verify-full'],
  ['sslidentity=client.p12', 'sslcert and sslkey'],
  ['connection_limit=3', 'DATABASE_POOL_SIZE'],
])("Prisma's %s gets a warning that names the equivalent", async (query, equivalent) => {
  const { logs } = await start(`${newDatabaseUrl()}&${query}`);
  expect(logs.filter(({ level }) => level > 30)).toMatchObject([
    { msg: expect.stringContaining(equivalent) },
  ]);
});

test.each([
  ['sslmode=prefer', 'sslmode=disable'],
  ['sslmode=verify-full', 'does not support SSL'],
  ['channel_binding=require', 'add sslmode=verify-full'],
  ['channel_binding=maybe', 'disable, prefer or require'],
  ['sslmode=disable&sslrootcert=system', 'sslmode=verify-full'],
  ['sslrootcert=missing.pem', 'missing.pem'],
  ['host=127.0.0.1,127.0.0.1', 'several hosts'],
  ['port=99999', 'port'],
  ['dbname=other', 'in the path'],
  ['sslcrl=revoked.pem', 'sslcrl'],
  ['gssencmode=require', 'gssencmode'],
  ['sslMode=verify-full', 'Spell it sslmode'],
  ['ssl-mode=require', 'Spell it sslmode'],
  ['Schema=other', 'Spell it schema'],
  ['SSLCRL=revoked.pem', 'Spell it sslcrl'],
  ['channelBinding=require', 'Spell it channel_binding'],
  ['application_name=a#b&sslmode=require', 'percent-encoded'],
  ['password=wrong', 'password authentication failed'],
])('on a server without TLS, %s is refused with a remedy', async (query, remedy) => {
  await expect(start(inject('databaseUrl') + `?${query}`)).rejects.toThrow(remedy);
});

test('PGSSLMODE=allow does not fall back to plain text', async () => {
  await expect(start(inject('databaseUrl'), { PGSSLMODE: 'allow' })).rejects.toThrow('does not support SSL');
});

test('a database name with a #, which the driver would take for the end of the URL, is refused', async () => {
  await expect(start(newDatabaseUrl().replace('?', '%23x?'))).rejects.toThrow('Rename it');
});

test.each([
  'query_timeout=1',
  'statement_timeout=1&lock_timeout=1&idle_in_transaction_session_timeout=1',
  'options=-c%20statement_timeout%3D1%20--idle-session-timeout%3D1',
  'binary=true&client_encoding=LATIN1&connection_limit=1&constructor=x',
])('the parameters %s are ignored', async (query) => {
  const { api } = await start(`${newDatabaseUrl()}&${query}`);
  expect(await api.read(await api.open({ speedRatio: 2, name: 'größe' }))).toMatchObject({ name: 'größe' });
});

test.each(['%20', '+'])(
  '`options` other than timeouts reach the server, when separated by %s',
  async (space) => {
    const options = ['-c', 'statement_timeout%3D1', '-c', 'no_such_setting%3D1'].join(space);
    await expect(start(`${newDatabaseUrl()}&options=${options}`)).rejects.toThrow('"no_such_setting"');
  },
);

const canRun = process.platform !== 'win32' && !lacksTool('openssl');

describe.skipIf(!canRun)('a server with a self-signed certificate for localhost, and a Unix socket', () => {
  let folder, cluster, port, certificate;
  /** Fills in the placeholders PORT, CERT and FOLDER of the tables below. */
  const expand = (text) =>
    text.replace('PORT', port).replace('CERT', certificate).replace('FOLDER', encodeURIComponent(folder));
  const expandAll = (env) =>
    Object.fromEntries(Object.entries(env).map(([name, text]) => [name, expand(text)]));

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'lastcall-test-'));
    chmodSync(folder, 0o777);
    [cluster, port] = [new Cluster(folder), await freePort()];
    await cluster.prepare();
    const inCluster = (file) => join(cluster.folder, file);
    certificate = inCluster('server.crt');
    const request =
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout server.key -out server.crt';
    execFileSync(findTool('openssl'), request.split(' '), { cwd: cluster.folder, stdio: 'ignore' });
    const { uid, gid } = statSync(cluster.folder);
    chownSync(inCluster('server.key'), uid, gid);
    const accessRules = [
      'host all lastcall all scram-sha-256',
      'hostssl all trusted all trust',
      'hostssl all plain all password',
      'hostssl all app all scram-sha-256',
      'local all app scram-sha-256',
    ];
    writeFileSync(inCluster('pg_hba.conf'), accessRules.join('\n'));
    cluster.launch(port, { ssl: 'on', unix_socket_directories: folder });
    await vi.waitFor(() => sql(cluster.urlOn(port), 'SELECT'), 100_000);
    for (const role of ['app', 'trusted', 'plain'])
      await sql(cluster.urlOn(port), `CREATE ROLE ${role} LOGIN SUPERUSER PASSWORD 'p@ss+w'`);
  });
  afterAll(async () => {
    await cluster.shutDown();
    rmSync(folder, { recursive: true });
  });

  // Over TCP the server admits `app` only with TLS, so a successful start shows that TLS was used.
  test.each([
    ['localhost:PORT/postgres?sslmode=verify-full&sslrootcert=CERT', {}],
    ['localhost:PORT/postgres?sslmode=require&sslrootcert=CERT&channel_binding=require', {}],
    ['localhost:PORT/postgres?sslmode=no-verify&channel_binding=require', {}],
    ['localhost:PORT/postgres?sslmode=require&uselibpqcompat=true', {}],
    ['127.0.0.1:PORT/postgres?sslmode=verify-ca&sslrootcert=CERT&uselibpqcompat=true', {}],
    ['localhost:PORT/postgres?sslrootcert=system', { SSL_CERT_FILE: 'CERT' }],
    ['localhost:PORT/postgres', { PGSSLMODE: 'verify-full', PGSSLROOTCERT: 'CERT' }],
    ['localhost:PORT/postgres', { PGSSLMODE: 'allow', PGSSLROOTCERT: 'CERT' }],
    ['localhost:PORT/postgres?sslmode=no-verify&uselibpqcompat=true', {}],
    ['localhost:PORT/postgres?sslmode=no-verify&password=p%40ss+w', {}],
    ['/postgres?host=FOLDER&port=PORT&schema=Other', {}],
    [':PORT/postgres?host=FOLDER&sslmode=require', {}],
    ['FOLDER:PORT/postgres', {}],
  ])('…@%s works with %j', async (rest, env) => {
    const { api } = await start(`postgresql://app:p%40ss+w@${expand(rest)}`, expandAll(env));
    await api.get(await api.open()).expect(200);
  });

  test.each([
    ['app', 'localhost:PORT/postgres', {}, 'add sslmode=verify-full'],
    ['app', 'localhost:PORT/postgres?sslmode=require', {}, /sslrootcert=.*sslmode=no-verify/],
    ['app', 'localhost:PORT/postgres?sslmode=prefer&uselibpqcompat=true', {}, 'sslrootcert='],
    ['app', 'localhost:PORT/postgres', { PGSSLMODE: 'require' }, 'sslrootcert='],
    ['app', 'localhost:PORT/postgres?sslrootcert=system', {}, 'self-signed'],
    ['app', '127.0.0.1:PORT/postgres?sslmode=require&sslrootcert=CERT', {}, 'sslmode=verify-ca'],
    ['app', '127.0.0.1:PORT/postgres?sslrootcert=CERT', { PGSSLMODE: 'no-verify' }, 'sslmode=verify-ca'],
    ['app', '/postgres?host=FOLDER&port=PORT', { PGCHANNELBINDING: 'require' }, 'needs TLS'],
    ['trusted', 'localhost:PORT/postgres?sslmode=no-verify&channel_binding=require', {}, 'channel binding'],
    ['plain', 'localhost:PORT/postgres?sslmode=no-verify&channel_binding=require', {}, 'channel binding'],
  ])('%s@%s with %j is refused with a remedy', async (user, rest, env, remedy) => {
    await expect(start(`postgresql://${user}:p%40ss+w@${expand(rest)}`, expandAll(env))).rejects.toThrow(
      remedy,
    );
  });
});
