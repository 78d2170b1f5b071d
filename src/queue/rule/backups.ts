// Chooses a *backup* for a machine that has nothing else to do: a second run of jobs that another machine is running.
// Whichever run ends first counts. This rescues a round from a lease that hangs, or that landed on a slow machine.
import type { QueueState } from '../queue-state.js';
import { sumOf } from '../timing/statistics.js';
import type { Forecast, MachineForecast } from './forecast.js';

/**
 * An idle machine has nothing to lose, so it starts a backup that would win if the two speeds were off by this many
 * standard deviations. Raising it starts more backups that lose.
 */
const OPTIMISM = 1;

/** A backup is left to a machine that would need less than this fraction of the asker's time. Raising it waits more. */
const CLEARLY_SOONER = 0.6;

/** Some jobs of the lease that should end last, among those that the asker could help with. It may be none. */
export function chooseBackup(queue: QueueState, { asker, machines, sizes, startupSize }: Forecast): number[] {
  for (const holder of machines.toSorted((a, b) => b.freeIn - a.freeIn)) {
    const jobs = holder.lease?.jobs.filter((job) => queue.mayBackUp(job)) ?? [];
    if (jobs.length === 0) continue;
    const largest = jobs.reduce((max, job) => Math.max(max, sizes[job]!), 0);
    const endOn = ({ freeIn, speed }: MachineForecast): number => freeIn + (startupSize + largest) / speed;
    const deadline = holder.freeIn * Math.exp(OPTIMISM * Math.hypot(asker.logStdDev, holder.logStdDev));
    if (endOn(asker) > deadline) continue;
    // A job can have only one backup, so that should be on a good machine.
    if (machines.some((other) => other !== holder && endOn(other) < CLEARLY_SOONER * endOn(asker))) continue;

    // A lease ends early only when all its jobs are done. So it is divided among the asker and the machines that come
    // free before the asker alone would be half done. If those are n, each takes every nth job.
    const halfway = sumOf(jobs, (job) => sizes[job]!) / asker.speed / 2;
    const helpers = machines.filter((other) => other !== holder && other.freeIn < halfway);
    return jobs.sort((a, b) => sizes[b]! - sizes[a]!).filter((_, i) => i % helpers.length === 0);
  }
  return [];
}
