// Starts the servers that the benchmarks measure, called targets, and sends them the requests that set up a
// measurement.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../../src/db/embedded/free-port.js';

export interface Target {
  url: string;
  /** The most memory that the process has held, in MB. Linux only. */
  peakMemory: () => number;
  stop: (signal?: NodeJS.Signals) => Promise<void>;
}

/** Starts a server on loopback, with its log going to a file. */
export async function startTarget(entry: string, databaseUrl: string, folder: string): Promise<Target> {
  const port = await freePort();
  const child = spawn(process.execPath, entry.endsWith('.ts') ? ['--import=tsx', entry] : [entry], {
    env: { PATH: process.env.PATH, DATABASE_URL: databaseUrl, PORT: String(port) },
    stdio: ['ignore', openSync(join(folder, `${port}.log`), 'w'), 'inherit'],
  });
  const exited = once(child, 'exit');
  const url = `http://127.0.0.1:${port}`;
  while (!(await fetch(`${url}/healthz`).catch(() => null))) {
    if (child.exitCode !== null) throw new Error(`${entry} did not start`);
    await sleep(100);
  }
  return {
    url,
    peakMemory() {
      if (process.platform !== 'linux') return NaN;
      return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))![1]) / 1024;
    },
    async stop(signal) {
      child.kill(signal);
      await exited;
    },
  };
}

/** Posts an object as JSON, or a string as CSV. Returns the reply's text, and throws unless the request succeeded. */
export async function post(url: string, body: object | string, method = 'POST'): Promise<string> {
  const isCsv = typeof body === 'string';
  const headers = { 'content-type': isCsv ? 'text/csv' : 'application/json' };
  const response = await fetch(url, { method, headers, body: isCsv ? body : JSON.stringify(body) });
  if (!response.ok) throw new Error(`${url} answered ${await response.text()}`);
  return response.text();
}

/**
 * The setup of a session on `count` machines that makes decisions as costly as they can be: no two speeds are equal,
 * and the speeds are such that the policy `reserve` has a cap to check for every job.
 */
export function onMachines(count: number): object {
  return { speeds: Array.from({ length: count }, (_, i) => (i === 0 ? count : (100 + i) / 100)) };
}

/** Creates a session, and returns its path. */
export async function newSession({ url }: Target, setup: object = { speedRatio: 1.5 }): Promise<string> {
  const { id } = JSON.parse(await post(`${url}/v1/sessions`, setup)) as { id: string };
  return `/v1/sessions/${id}`;
}
