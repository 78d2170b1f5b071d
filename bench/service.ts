// npm run bench:service [-- pattern]: the write path beside the textbook service, on loopback.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pino from 'pino';
import { EmbeddedPostgres } from '../src/db/embedded/embedded-postgres.js';
import { printMachine, printTable } from './report.js';
import { compare, comparisons } from './service/comparisons.js';
import { longSession } from './service/long-session.js';
import { startTarget, type Target } from './service/targets.js';

const wanted = new RegExp(process.argv[2] ?? '', 'i');
const folder = mkdtempSync(join(tmpdir(), 'lastcall-bench-'));
const postgres = await EmbeddedPostgres.start(folder, pino());
const running: Target[] = [];

async function start(kind: Parameters<typeof startTarget>[0]): Promise<Target> {
  running.push(await startTarget(kind, postgres.url, folder));
  return running.at(-1)!;
}

try {
  printMachine();
  const targets = {
    lastcall: await start('lastcall'),
    replica: await start('lastcall'),
    textbook: await start('textbook'),
    empty: await start('empty'),
  };
  const rows = [];
  for (const comparison of comparisons(targets)) {
    if (wanted.test(`${comparison.name} ${comparison.against}`)) rows.push(await compare(comparison));
  }
  printTable(
    'Posting jobs',
    ['Load', 'Jobs/s', 'p99, ms', 'Beside', 'Jobs/s', 'p99, ms', 'Ratio of rates'],
    rows,
  );

  const title = 'A session of a million jobs';
  if (wanted.test(title))
    printTable(title, ['Measure', 'Result'], await longSession(await start('lastcall')));
} finally {
  await Promise.all(running.map((target) => target.stop()));
  await postgres.stop();
  rmSync(folder, { recursive: true, force: true });
}
