// npm run bench:faults -- [sessions] [queue] [failovers]
//
// Puts load on three replicas on loopback while things fail, and then audits the tables. It fails if the audit does.
//
// - sessions: a million jobs with idempotency keys, and the actual sizes of a quarter of them, while replicas and
//   Postgres are killed. BENCH_JOBS changes the number of jobs.
// - queue: 100,000 queued jobs under the same faults, with workers that die too.
// - failovers: sessions and a queue at once, while a streaming standby takes over from its primary.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { Cluster } from '../src/db/embedded/cluster.js';
import { audit } from '../test/support/faults/audit.js';
import { RetryingClient } from '../test/support/faults/client.js';
import { FAILOVERS, type FailoverResult, failOverUnderLoad } from '../test/support/faults/failover.js';
import { QueueTraffic } from '../test/support/faults/queue-traffic.js';
import { KINDS } from '../test/support/faults/replay.js';
import { ReplicatedPostgres } from '../test/support/faults/standby.js';
import { openSession, Traffic } from '../test/support/faults/traffic.js';
import { median, printMachine, printTable } from './report.js';
import type { Target } from './service/targets.js';
import { type Testbed, withTestbed } from './testbed.js';

const SESSION_JOBS = Number(process.env.BENCH_JOBS ?? 1_000_000);
const QUEUE = { jobs: 100_000, workers: 16, maxJobs: 10, leaseSeconds: 10, leaseMs: 100 };
const REPLICAS = 3;
/** Each round has one fault, a quarter of the way through its jobs. */
const ROUNDS = 25;
const DEATHS_PER_ROUND = 4;
const RUNS_PER_FAILOVER = 5;

const deadline = AbortSignal.timeout(60 * 60_000);

async function until(condition: () => boolean): Promise<void> {
  while (!condition()) await sleep(5, null, { signal: deadline });
}

const startReplicas = ({ start }: Testbed, databaseUrl?: string): Promise<Target[]> =>
  Promise.all(Array.from({ length: REPLICAS }, () => start(databaseUrl)));

const stopAll = (replicas: Target[]): Promise<unknown> => Promise.all(replicas.map(({ stop }) => stop()));

/** In every fifth round Postgres crashes, and in the others a replica is killed and replaced. */
async function causeFault({ folder, start }: Testbed, replicas: Target[], round: number): Promise<void> {
  if (round % 5 !== 2) {
    await replicas[round % REPLICAS]!.stop('SIGKILL');
    replicas[round % REPLICAS] = await start();
    return;
  }
  // Neither signal lets Postgres write a checkpoint, so it must recover. `EmbeddedPostgres` starts it again.
  const cluster = new Cluster(folder);
  const { pid } = cluster.serverInPidFile()!;
  process.kill(pid, round % 2 === 0 ? 'SIGKILL' : 'SIGQUIT');
  await until(() => (cluster.serverInPidFile()?.pid ?? pid) !== pid);
}

const FAULT_COUNTS = { 'Replicas killed': (4 * ROUNDS) / 5, 'Postgres crashes': ROUNDS / 5 };

async function inDatabase<T>(url: string, read: (db: pg.Client) => Promise<T>): Promise<T> {
  const db = new pg.Client(url);
  await db.connect();
  return read(db).finally(() => db.end());
}

function printRows(title: string, rows: Record<string, string | number>[]): void {
  printTable(title, Object.keys(rows[0]!), rows.map(Object.values));
}

function failIfAny(...counts: number[]): void {
  if (counts.some((count) => count > 0)) process.exitCode = 1;
}

async function sessions(testbed: Testbed): Promise<void> {
  const replicas = await startReplicas(testbed);
  // There are two sessions of each kind. On two machines, the second one gets corrections.
  const { url } = replicas[0]!;
  const logs = await Promise.all(
    KINDS.flatMap((kind) => [openSession(url, kind), openSession(url, kind, kind.speeds.length === 2)]),
  );
  const client = new RetryingClient(replicas, deadline);
  const traffic = new Traffic(client, logs);
  for (let round = 0; round < ROUNDS; round++) {
    const jobsAt = (share: number): number => Math.floor((SESSION_JOBS * (round + share)) / ROUNDS);
    const fault = until(() => traffic.acknowledged >= jobsAt(1 / 4)).then(() =>
      causeFault(testbed, replicas, round),
    );
    await Promise.all([traffic.sendUpTo(jobsAt(1)), fault]);
    console.error(`${traffic.acknowledged} jobs`);
  }
  await stopAll(replicas);

  const { lost, doubled, changed } = await inDatabase(testbed.databaseUrl, (db) => audit(db, logs));
  printRows('Jobs under faults', [
    {
      Jobs: traffic.acknowledged,
      'Actual sizes': traffic.corrections,
      ...FAULT_COUNTS,
      'Failed attempts': client.failures,
      Replayed: traffic.replays,
      Lost: lost,
      Doubled: doubled,
      Changed: changed,
    },
  ]);
  failIfAny(lost, doubled, changed);
}

async function queue(testbed: Testbed): Promise<void> {
  const replicas = await startReplicas(testbed);
  const traffic = await QueueTraffic.open(new RetryingClient(replicas, deadline), QUEUE);
  const causeFaults = async (): Promise<void> => {
    for (let round = 0; round < ROUNDS; round++) {
      await until(() => traffic.ran >= (QUEUE.jobs * (round + 1 / 4)) / ROUNDS);
      for (let i = 0; i < DEATHS_PER_ROUND; i++) traffic.killWorker();
      await causeFault(testbed, replicas, round);
    }
  };
  await Promise.all([traffic.work(), causeFaults()]);
  await stopAll(replicas);

  const found = await inDatabase(testbed.databaseUrl, (db) => traffic.audit(db));
  printRows('A queue under faults', [
    {
      Jobs: QUEUE.jobs,
      ...FAULT_COUNTS,
      'Workers that died': traffic.deaths,
      'Leases lost': found.lostLeases,
      'Jobs run twice': found.repeats,
      'Wrong results': found.wrongResults,
      'Wrong verdicts': found.wrongVerdicts,
    },
  ]);
  failIfAny(found.wrongResults, found.wrongVerdicts);
}

async function failovers(testbed: Testbed): Promise<void> {
  const rows = [];
  for (const [i, failover] of FAILOVERS.entries()) {
    const results: FailoverResult[] = [];
    for (let run = 0; run < RUNS_PER_FAILOVER; run++) {
      const postgres = await ReplicatedPostgres.start(
        join(testbed.folder, `${i}-${run}`),
        failover.isSynchronous,
      );
      try {
        const replicas = await startReplicas(testbed, postgres.url);
        results.push(await failOverUnderLoad(postgres, replicas, failover, deadline));
        await stopAll(replicas);
      } finally {
        await postgres.stop();
      }
    }
    const total = (count: (result: FailoverResult) => number): number =>
      results.map(count).reduce((a, b) => a + b);
    const seconds = results.map(({ secondsToResume }) => secondsToResume);
    const row = {
      Standby: failover.isSynchronous ? 'Synchronous' : 'Asynchronous',
      Connections: failover.ending,
      'Seconds to resume': `${median(seconds).toFixed(1)} (${Math.max(...seconds).toFixed(1)})`,
      'Jobs posted': total(({ jobs }) => jobs),
      Lost: total(({ sessions }) => sessions.lost),
      'Leases lost': total(({ queue }) => queue.lostLeases),
      'Queued jobs run twice': total(({ queue }) => queue.repeats),
      Wrong: total(
        ({ sessions, queue }) =>
          sessions.doubled + sessions.changed + queue.wrongResults + queue.wrongVerdicts,
      ),
    };
    rows.push(row);
    failIfAny(row.Wrong, failover.isSynchronous ? row.Lost : 0);
  }
  printRows(
    `Failovers, ${RUNS_PER_FAILOVER} of each kind: the median time, with the longest in brackets`,
    rows,
  );
}

const PARTS = { sessions, queue, failovers };
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!chosen.every((name) => name in PARTS)) throw new Error(`Choose among ${Object.keys(PARTS).join(', ')}.`);

await withTestbed(async (testbed) => {
  printMachine();
  for (const name of chosen) await PARTS[name as keyof typeof PARTS](testbed);
});
