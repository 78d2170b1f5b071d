// Gives a benchmark a Postgres of its own and a way to start replicas of the service, and cleans up afterwards.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pino from 'pino';
import { EmbeddedPostgres } from '../src/db/embedded/embedded-postgres.js';
import { startTarget, type Target } from './service/targets.js';

export interface Testbed {
  /** A temporary folder, which holds the database's files and the replicas' logs. */
  folder: string;
  databaseUrl: string;
  /** Starts a replica, by default on the testbed's own database. */
  start: (databaseUrl?: string) => Promise<Target>;
}

/** Runs `benchmark`, and then exits the process. However it ends, even by Ctrl-C, no process or file is left behind. */
export async function withTestbed(benchmark: (testbed: Testbed) => Promise<void>): Promise<never> {
  const folder = mkdtempSync(join(tmpdir(), 'lastcall-bench-'));
  const postgres = await EmbeddedPostgres.start(folder, pino({ level: 'silent' }));
  const replicas: Promise<Target>[] = [];
  const start = (databaseUrl = postgres.url): Promise<Target> => {
    replicas.push(startTarget('dist/main.js', databaseUrl, folder));
    return replicas.at(-1)!;
  };
  const interrupted = new Promise((_, reject) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, reject);
  });

  try {
    await Promise.race([benchmark({ folder, databaseUrl: postgres.url, start }), interrupted]);
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
  // A replica that is started during this loop is appended to the list, so it is stopped too.
  for (const replica of replicas) await replica.then(({ stop }) => stop('SIGKILL')).catch(() => {});
  await postgres.stop();
  rmSync(folder, { recursive: true, force: true });
  process.exit();
}
