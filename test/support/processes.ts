// Runs the built service and Postgres as real processes, for tests that send signals or read output.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pino from 'pino';
import { onTestFinished } from 'vitest';
import { EmbeddedPostgres } from '../../src/db/embedded/embedded-postgres.js';
import { clientFor } from './service.js';

export const MAIN = fileURLToPath(new URL('../../dist/main.js', import.meta.url));

/**
 * A folder that is removed when the test ends. Its mode is 0700, so under root the account that Postgres runs as cannot
 * enter it.
 */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'lastcall-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built `lastcall` command until the test ends. */
export function run(env, args = [], main = MAIN) {
  const child = spawn(process.execPath, [main, ...args], {
    env: { PATH: process.env.PATH, PORT: '0', ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (text) => (output[stream] += text));
  const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
  const kill = (signal) => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => kill('SIGTERM'));
  return { child, output, ended, kill };
}

/** Runs the service, waits until it logs its address, and adds an HTTP client for it. */
export async function startProcess(env, args = [], main = MAIN) {
  const running = run(env, args, main);
  const url = await new Promise<string>((resolve, reject) => {
    const checkOutput = () => {
      const match = /Swagger UI: (http:\S+)\/docs/.exec(running.output.stdout);
      if (!match) return;
      running.child.stdout.off('data', checkOutput);
      resolve(match[1]);
    };
    running.child.stdout.on('data', checkOutput);
    void running.ended.then(({ stderr }) => reject(new Error(stderr)));
  });
  return { ...running, url, api: clientFor(url) };
}

/** Starts a Postgres that only this test uses, and may crash. It restarts by itself, on the same port. */
export async function startOwnPostgres() {
  const dataDir = temporaryFolder();
  const postgres = await EmbeddedPostgres.start(dataDir, pino({ level: 'silent' }));
  onTestFinished(() => postgres.stop());
  return { url: postgres.url, dataDir };
}

export function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
