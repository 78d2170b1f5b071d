// npm run bench:deletion [-- connections…]
//
// Measures how much the deletion of a huge session slows other sessions. It fills a session with a million jobs, each
// with an idempotency key (BENCH_JOBS changes the number). It then posts jobs to 64 other sessions in windows of a few
// seconds, and compares the p99 latency of the windows before the deletion with that of the windows during it.
import pg from 'pg';
import { withTestbed } from './testbed.js';
import { median, printMachine, printTable } from './report.js';
import { measure, sizesWithThreeDecimals } from './service/load.js';
import { newSession, post } from './service/targets.js';

const JOBS = Number(process.env.BENCH_JOBS ?? 1_000_000);
const CONNECTIONS = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [4, 64];
const BATCH = sizesWithThreeDecimals(10_000);
/** How many windows are measured before the deletion. */
const QUIET_WINDOWS = 4;
/** The benchmark fails if the deletion takes more windows than this. */
const MAX_WINDOWS = 120;

const sessionIdIn = (path: string): string => path.split('/').at(-1)!;

await withTestbed(async ({ databaseUrl, start }) => {
  const target = await start();
  // The connection breaks when the testbed stops Postgres at the end, which is no error.
  const db = new pg.Client(databaseUrl).on('error', () => {});
  await db.connect();
  const sessions = await Promise.all(Array.from({ length: 64 }, () => newSession(target)));

  async function fillSession(): Promise<string> {
    const path = await newSession(target);
    for (let done = 0; done < JOBS; done += BATCH.length)
      await post(`${target.url}${path}/jobs/batch`, { jobs: BATCH.slice(0, JOBS - done) });
    // Insert the rows that a random key on each job would have left. Posting the jobs one by one is far slower.
    await db.query(
      `INSERT INTO job_keys (session_id, first_seq, job_count, key, fingerprint)
       SELECT session_id, seq, 1, gen_random_uuid(), md5(seq::text) FROM jobs WHERE session_id = $1`,
      [sessionIdIn(path)],
    );
    for (const statement of ['VACUUM ANALYZE', 'CHECKPOINT']) await db.query(statement);
    return path;
  }

  async function rowFor(connections: number): Promise<(string | number)[]> {
    const path = await fillSession();
    const p99 = async (): Promise<number> => (await measure(target, { sessions, connections })).p99;
    // A session's own row is deleted last, after all its jobs and keys.
    const isStored = async (): Promise<boolean> =>
      (await db.query('SELECT FROM sessions WHERE id = $1', [sessionIdIn(path)])).rowCount === 1;
    const [before, during]: [number[], number[]] = [[], []];
    await p99(); // Warms up.
    while (before.length < QUIET_WINDOWS) before.push(await p99());

    const started = performance.now();
    const answered = fetch(target.url + path, { method: 'DELETE' }).then(({ ok, status }) => {
      if (!ok) throw new Error(`The deletion was answered with ${status}`);
      return performance.now() - started;
    });
    do {
      during.push(await p99());
      if (during.length > MAX_WINDOWS) throw new Error('The deletion did not end');
    } while (await isStored());
    const medianAndMax = (values: number[]): string =>
      `${median(values).toFixed(1)} (${Math.max(...values).toFixed(1)})`;
    return [
      connections,
      medianAndMax(before),
      medianAndMax(during),
      (median(during) / median(before)).toFixed(2),
      Math.round(await answered),
      Math.round((performance.now() - started) / 1000),
    ];
  }

  const rows = [];
  for (const connections of CONNECTIONS) rows.push(await rowFor(connections));
  printMachine();
  printTable(
    `Deleting a session of ${JOBS} keyed jobs. Latencies are the median (and maximum) of the windows`,
    [
      'Connections',
      'p99 before, ms',
      'p99 meanwhile, ms',
      'Ratio',
      'DELETE reply, ms',
      'Rows gone within, s',
    ],
    rows,
  );
});
