// Measurements of one CSV batch of 100,000 jobs.
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { type Measurement, p99Of, sizesWithThreeDecimals } from './load.js';
import { newSession, post, type Target } from './targets.js';

const JOBS = 100_000;
const CSV = `size\n${sizesWithThreeDecimals(JOBS).join('\n')}`;

/** The rate is that of the batch. The p99 latency is that of another session, which gets single jobs meanwhile. */
export async function measureBatch(target: Target, setup?: object): Promise<Measurement> {
  const [session, otherSession] = [await newSession(target, setup), await newSession(target)];
  const started = performance.now();
  let ended = 0;
  const posting = post(`${target.url}${session}/jobs/batch`, CSV).finally(() => (ended = performance.now()));
  const latencies: number[] = [];
  while (ended === 0) {
    const sent = performance.now();
    await post(`${target.url}${otherSession}/jobs`, { size: 1 });
    latencies.push(performance.now() - sent);
    await sleep(10);
  }
  await posting;
  return { rate: (1000 * JOBS) / (ended - started), p99: p99Of(latencies) };
}

/** The mean size of a job's row. Its index entry is left out, since that is the same for any number of machines. */
export async function bytesPerJob(target: Target, databaseUrl: string, setup?: object): Promise<number> {
  const session = await newSession(target, setup);
  await post(`${target.url}${session}/jobs/batch`, CSV);
  const client = new pg.Client(databaseUrl);
  await client.connect();
  const { rows } = await client
    .query<{ bytes: string }>('SELECT avg(pg_column_size(jobs.*)) AS bytes FROM jobs WHERE session_id = $1', [
      session.slice(-36),
    ])
    .finally(() => client.end());
  return Number(rows[0]!.bytes);
}
