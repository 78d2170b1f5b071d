import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pino from 'pino';
import { EmbeddedPostgres } from '../../src/db/embedded/embedded-postgres.js';
import { startTarget, type Target } from '../service/targets.js';

export interface Testbed {
  folder: string;
  databaseUrl: string;
  /** Starts a replica. */
  start: () => Promise<Target>;
}

/** Runs `play` on a Postgres of its own. However that ends, Ctrl-C included, nothing is left behind. */
export async function withStage(benchmark: (stage: Testbed) => Promise<void>): Promise<never> {
  const folder = mkdtempSync(join(tmpdir(), 'lastcall-bench-'));
  const postgres = await EmbeddedPostgres.start(folder, pino({ level: 'silent' }));
  const replicas: Promise<Target>[] = [];
  const start = (): Promise<Target> => {
    replicas.push(startTarget('dist/main.js', postgres.url, folder));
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
  // One that starts meanwhile joins the list, and is stopped too.
  for (const replica of replicas) await replica.then(({ stop }) => stop('SIGKILL')).catch(() => {});
  await postgres.stop();
  rmSync(folder, { recursive: true, force: true });
  process.exit();
}
