// Measures the speed of a session, and the server's peak memory, as the session reaches its limit of a million jobs.
import { LIMITS } from '../../src/limits.js';
import { median } from '../report.js';
import { measure, sizesWithThreeDecimals } from './load.js';
import { newSession, post, type Target } from './targets.js';

/** Jobs in each batch that fills the session. */
const BATCH = 10_000;
/** Jobs in each measurement of the rate. */
const SAMPLE = 20_000;
const ROUNDS = 5;

/** Fills a session, compares the rate of its final jobs with that of new sessions, and times its closing. */
export async function longSession(target: Target): Promise<(string | number)[][]> {
  const sessionPath = await newSession(target);
  const rateOn = async (path: string): Promise<number> =>
    (await measure(target, { sessions: [path], amount: SAMPLE })).rate;
  const sizes = sizesWithThreeDecimals(LIMITS.sessionJobs - ROUNDS * SAMPLE);
  for (let done = 0; done < sizes.length; done += BATCH) {
    await post(`${target.url}${sessionPath}/jobs/batch`, { jobs: sizes.slice(done, done + BATCH) });
  }

  await rateOn(await newSession(target)); // Warms up.
  const ratios: number[] = [];
  for (let round = 0; round < ROUNDS; round++)
    ratios.push((await rateOn(sessionPath)) / (await rateOn(await newSession(target))));
  const memoryWhenFull = target.peakMemory();

  const started = performance.now();
  const closed = JSON.parse(await post(`${target.url}${sessionPath}/close?wait=60`, {})) as {
    jobCount: number;
    result: { optimum: { status: string } };
  };
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  return [
    ["Rate of its final 100,000 jobs, relative to a new session's", median(ratios).toFixed(2)],
    ['Peak memory up to the millionth job', `${Math.round(memoryWhenFull)} MB`],
    [`Closing its ${closed.jobCount} jobs`, `${closed.result.optimum.status} in ${seconds} s`],
    ['Peak memory including the search for the optimum', `${Math.round(target.peakMemory())} MB`],
  ];
}
