// npm run bench:service [-- pattern]
//
// Measures the service on loopback: how fast it takes jobs beside several baselines (see service/comparisons.ts), the
// bytes stored for each job, the rate of a queue's leases, corrections, followers, the web page's reads, and a
// session of a million jobs. With a pattern, only the measurements whose titles match it are run.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pino from 'pino';
import { EmbeddedPostgres } from '../src/db/embedded/embedded-postgres.js';
import { printMachine, printTable } from './report.js';
import { bytesPerJob } from './service/batch.js';
import { compare, comparisons } from './service/comparisons.js';
import { correctionCost } from './service/correction-cost.js';
import { followerDelays } from './service/followers.js';
import { leaseRates } from './service/leases.js';
import { longSession } from './service/long-session.js';
import { pageReads } from './service/page-reads.js';
import { buildRelease } from './service/release.js';
import { onMachines, startTarget, type Target } from './service/targets.js';

const pattern = new RegExp(process.argv[2] ?? '', 'i');
const folder = mkdtempSync(join(tmpdir(), 'lastcall-bench-'));
const postgres = await EmbeddedPostgres.start(folder, pino({ level: 'warn' }));
const running: Target[] = [];

async function start(entry = 'dist/main.js', databaseUrl = postgres.url): Promise<Target> {
  running.push(await startTarget(entry, databaseUrl, folder));
  return running.at(-1)!;
}

let release: Promise<Target> | undefined;

try {
  printMachine();
  const targets = {
    lastcall: await start(),
    replica: await start(),
    textbook: await start('bench/service/textbook.ts'),
    empty: await start('bench/service/empty.ts'),
    release: () => (release ??= start(buildRelease(folder), `${postgres.url}?schema=release`)),
  };
  const rows = [];
  for (const comparison of comparisons(targets)) {
    if (pattern.test(`${comparison.name} ${comparison.against}`)) rows.push(await compare(comparison));
  }
  printTable(
    'Posting jobs',
    ['Load', 'Jobs/s', 'p99, ms', 'Beside', 'Jobs/s', 'p99, ms', 'Ratio of rates'],
    rows,
  );

  const storage = 'Bytes stored for each job';
  if (pattern.test(storage)) {
    const bytesOn = async (setup?: object): Promise<string> =>
      (await bytesPerJob(targets.lastcall, postgres.url, setup)).toFixed(1);
    printTable(storage, ['Two machines', '64 machines'], [[await bytesOn(), await bytesOn(onMachines(64))]]);
  }

  const leases = 'Leases of one queue';
  if (pattern.test(leases)) {
    const header = ['Jobs', 'Machines', 'Replicas', 'Leases/s', 'Ratio to the first row'];
    printTable(leases, header, await leaseRates(targets.lastcall, targets.replica));
  }

  const corrections = 'The time of a correction';
  if (pattern.test(corrections)) {
    const header = ['Session', '1,000 jobs, ms', '1,000,000 jobs, ms', 'Ratio'];
    printTable(corrections, header, await correctionCost(targets.lastcall));
  }

  const followers = 'The delay until followers hear of a change';
  if (pattern.test(followers)) {
    const delays = [];
    for (const sessionCount of [1000, 10, 1])
      delays.push(await followerDelays(targets.lastcall, targets.replica, sessionCount));
    printTable(followers, ['Sessions', 'Followers of each', 'Median, ms', 'p99, ms'], delays);
  }

  const reads = "The web page's reads";
  if (pattern.test(reads)) {
    const header = ['Read', 'Session of 1,000,000 jobs, ms', 'Queue of 100,000 jobs, ms'];
    printTable(reads, header, await pageReads(targets.lastcall));
  }

  const title = 'A session of a million jobs';
  if (pattern.test(title)) printTable(title, ['Measure', 'Result'], await longSession(await start()));
} finally {
  await Promise.all(running.map((target) => target.stop()));
  await postgres.stop();
  rmSync(folder, { recursive: true, force: true });
}
