// npm run bench:faults
//
// Posts a million jobs with idempotency keys through three replicas on loopback, and reports the actual sizes of
// a quarter of them, while replicas and Postgres are killed. It then audits the tables, and fails if any job or size was
// lost, doubled or changed. BENCH_JOBS changes the number of jobs.
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { Cluster } from '../src/db/embedded/cluster.js';
import { audit } from '../test/support/faults/audit.js';
import { KINDS } from '../test/support/faults/replay.js';
import { withTestbed } from './testbed.js';
import { openSession, Traffic } from '../test/support/faults/traffic.js';
import { printMachine, printTable } from './report.js';

const JOBS = Number(process.env.BENCH_JOBS ?? 1_000_000);
const REPLICAS = 3;
const DEADLINE_MS = 30 * 60_000;

/**
 * Each round has one fault, a quarter of the way through its jobs. In every fifth round Postgres crashes, and in the
 * others a replica is killed.
 */
const ROUNDS = 25;

await withTestbed(async ({ databaseUrl, folder, start }) => {
  const signal = AbortSignal.timeout(DEADLINE_MS);
  const started = performance.now();
  const replicas = await Promise.all(Array.from({ length: REPLICAS }, start));
  // There are two sessions of each kind. On two machines, the second one gets corrections.
  const { url } = replicas[0]!;
  const sessionLogs = await Promise.all(
    KINDS.flatMap((kind) => [openSession(url, kind), openSession(url, kind, kind.speeds.length === 2)]),
  );
  const traffic = new Traffic(replicas, sessionLogs, signal);
  let [kills, crashes] = [0, 0];

  async function killReplica(): Promise<void> {
    const victim = kills++ % REPLICAS;
    await replicas[victim]!.stop('SIGKILL');
    replicas[victim] = await start();
  }

  /** Neither signal lets Postgres write a checkpoint, so it must recover. `EmbeddedPostgres` starts it again. */
  async function crashPostgres(): Promise<void> {
    const cluster = new Cluster(folder);
    const { pid } = cluster.serverInPidFile()!;
    process.kill(pid, crashes++ % 2 === 0 ? 'SIGKILL' : 'SIGQUIT');
    await until(() => (cluster.serverInPidFile()?.pid ?? pid) !== pid);
  }

  async function until(condition: () => boolean): Promise<void> {
    while (!condition()) await sleep(5, null, { signal });
  }

  for (let round = 0; round < ROUNDS; round++) {
    const jobsAt = (share: number): number => Math.floor((JOBS * (round + share)) / ROUNDS);
    const fault = until(() => traffic.acknowledged >= jobsAt(1 / 4)).then(
      round % 5 === 2 ? crashPostgres : killReplica,
    );
    await Promise.all([traffic.sendUpTo(jobsAt(1)), fault]);
    console.error(`${traffic.acknowledged} jobs after ${Math.round((performance.now() - started) / 1000)} s`);
  }

  const db = new pg.Client(databaseUrl);
  await db.connect();
  const { lost, doubled, changed } = await audit(db, sessionLogs).finally(() => db.end());
  const seconds = Math.round((performance.now() - started) / 1000);
  printMachine();
  printTable(
    'Jobs under faults',
    [
      'Jobs',
      'Actual sizes',
      'Replicas killed',
      'Postgres crashes',
      'Failed attempts',
      'Replayed',
      'Lost',
      'Doubled',
      'Changed',
      'Seconds',
    ],
    [
      [
        traffic.acknowledged,
        traffic.corrections,
        kills,
        crashes,
        traffic.failures,
        traffic.replays,
        lost,
        doubled,
        changed,
        seconds,
      ],
    ],
  );
  if (lost + doubled + changed > 0) process.exitCode = 1;
});
