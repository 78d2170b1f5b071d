// Compares the time of one correction in a session of a million jobs with that in a session of a thousand.
import { LIMITS } from '../../src/limits.js';
import { median } from '../report.js';
import { sizesWithThreeDecimals } from './load.js';
import { newSession, post, type Target } from './targets.js';

const JOB_COUNTS = [1000, LIMITS.sessionJobs];
/** The corrections to each session in each measurement. */
const SAMPLE = 2000;

async function filledSession(target: Target, jobCount: number): Promise<{ url: string; jobCount: number }> {
  const url = target.url + (await newSession(target));
  const jobs = sizesWithThreeDecimals(Math.min(jobCount, LIMITS.listJobs));
  for (let done = 0; done < jobCount; done += jobs.length) await post(`${url}/jobs/batch`, { jobs });
  return { url, jobCount };
}

/** Returns one row for open sessions and one for closed ones. The two sessions take turns, one correction at a time. */
export async function correctionCost(target: Target): Promise<string[][]> {
  const sessions = await Promise.all(JOB_COUNTS.map((jobCount) => filledSession(target, jobCount)));
  let sent = 0;

  async function timeCorrections(title: string): Promise<string[]> {
    const times = sessions.map((): number[] => []);
    for (let round = 0; round < SAMPLE; round++) {
      for (const [i, { url, jobCount }] of sessions.entries()) {
        const seq = 1 + ((round * 104_729) % jobCount);
        const start = performance.now();
        await post(`${url}/jobs/${seq}`, { actualSize: ++sent / 1000 }, 'PATCH');
        times[i]!.push(performance.now() - start);
      }
    }
    const [small, large] = times.map(median) as [number, number];
    return [title, ...[small, large, large / small].map((figure) => figure.toFixed(2))];
  }

  const whileOpen = await timeCorrections('Open');
  for (const { url } of sessions) await post(`${url}/close?wait=60`, {});
  return [whileOpen, await timeCorrections('Closed')];
}
