// Builds the image without a Docker engine: each stage of the Dockerfile is a folder, COPY is a copy, and RUN is a shell.
// That cannot test the base image or the engine. It does test that the steps copy all that the service needs, and that
// its user can read it.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, cpSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { readConfig } from '../../src/config.js';
import { freePort } from '../../src/db/embedded/free-port.js';
import { newDatabaseUrl } from '../support/database.js';
import { temporaryFolder } from '../support/processes.js';
import { clientFor, eventually } from '../support/service.js';

const { lastcall } = parse(readFileSync('docker-compose.yml', 'utf8')).services;
const everythingIn = (folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path));

/** The build context of a checkout that was made under umask 077. */
function copyPrivateCheckout(context) {
  const ignored = readFileSync('.dockerignore', 'utf8').split('\n');
  cpSync('.', context, {
    recursive: true,
    filter: (path) => path === '.' || !ignored.includes(relative('.', path)),
  });
  for (const path of everythingIn(context)) chmodSync(path, statSync(path).isDirectory() ? 0o700 : 0o600);
}

/** Returns the final stage: its /app, and what its ENV, USER and CMD say. */
async function buildImage(root) {
  const context = join(root, 'context');
  copyPrivateCheckout(context);
  const stages = {};
  let stage;
  const steps = {
    FROM(_image, _as, name = 'final') {
      stage = stages[name] = { app: join(root, name), env: {} };
      mkdirSync(stage.app);
      chmodSync(stage.app, 0o755);
    },
    COPY(...words) {
      const from = /^--from=(.*)/.exec(words[0])?.[1];
      const target = join(stage.app, words.at(-1));
      for (const word of words.slice(from ? 1 : 0, -1)) {
        const source = from ? word.replace('/app', stages[from].app) : join(context, word);
        const destination = target.endsWith('/') ? join(target, basename(source)) : target;
        cpSync(source, destination, { recursive: true, verbatimSymlinks: true });
      }
    },
    async RUN(...words) {
      const command = words.join(' ').replaceAll('/usr/local/bin', root).replaceAll('/app', stage.app);
      const env = { ...process.env, npm_config_prefer_offline: 'true' };
      await promisify(execFile)('sh', ['-c', `umask 022 && ${command}`], { cwd: stage.app, env });
    },
    ENV: (...pairs) => Object.assign(stage.env, Object.fromEntries(pairs.map((pair) => pair.split('=')))),
    USER: (user) => (stage.user = user.split(':').map(Number)),
    CMD: (...words) => (stage.command = JSON.parse(words.join(' '))),
    WORKDIR: (path) => expect(path).toBe('/app'),
  };
  const lines = readFileSync('Dockerfile', 'utf8').replaceAll('\\\n', '').split('\n');
  for (const [step, ...words] of lines.map((line) => line.split(/ +/)))
    if (!['', '#', 'ARG', 'EXPOSE', 'HEALTHCHECK'].includes(step)) await steps[step](...words);
  return stage;
}

test('Compose builds the image on every `up`, and tells it the published port', () => {
  expect(lastcall).toMatchObject({ build: '.', pull_policy: 'build' });
  expect(lastcall.ports).toEqual([`127.0.0.1:${lastcall.environment.PUBLISHED_PORT}:3000`]);
});

test('Compose passes on every setting but those that it makes itself', () => {
  const read = new Set();
  readConfig(new Proxy({}, { get: (_, name) => void read.add(name) }));
  const missing = [...read].filter((name) => !(name in lastcall.environment));
  expect(new Set(missing)).toEqual(new Set(['HOST', 'PORT', 'DATABASE_POOL_SIZE', 'DATA_DIR']));
});

test('the image of a private checkout serves a session as user 1000', { timeout: 900_000 }, async () => {
  const root = temporaryFolder();
  chmodSync(root, 0o755);
  const { app, env, user, command } = await buildImage(root);
  expect(user).toEqual([1000, 1000]);
  const isPrivate = (path) => (lstatSync(path).mode & 0o004) === 0;
  expect(everythingIn(app).filter(isPrivate)).toEqual([]);

  // Compose passes a setting that the user has not made as an empty text.
  const unset = Object.fromEntries(Object.keys(lastcall.environment).map((name) => [name, '']));
  const PORT = await freePort();
  const server = spawn(process.execPath, command.slice(1), {
    cwd: app,
    env: { ...env, ...unset, DATABASE_URL: newDatabaseUrl(), HOST: '127.0.0.1', PORT, PUBLISHED_PORT: 4000 },
    stdio: ['ignore', 'pipe', 'inherit'],
    // Only root can become another user. For anyone else, the check of the modes above stands in.
    ...(process.getuid() === 0 && { uid: user[0], gid: user[1] }),
  });
  const exited = once(server, 'exit');
  onTestFinished(() => server.kill() && exited);
  let log = '';
  server.stdout.on('data', (text) => (log += text));
  await eventually(() => log).toContain('Swagger UI: http://localhost:4000/docs');

  const api = clientFor(`http://127.0.0.1:${PORT}`);
  const replies = await api.stream(await api.open(), [2, 1, 3, 10]);
  expect(replies[3].result).toMatchObject({ achieved: 11, optimum: { status: 'optimal', value: 10 } });
  for (const path of ['/readyz', '/docs', '/ui', '/lastcall.mjs']) await api.get(path).expect(200);
});
