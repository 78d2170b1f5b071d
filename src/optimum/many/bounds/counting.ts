// The counting bound refutes targets (see ../targets.ts) when jobs are of similar size, so that what matters is how
// many of them each machine gets.
//
// Each machine has a limit: the largest number of jobs that fit in its capacity, or the smallest number that meet its
// demand. If the limits add up to nearly the number of jobs, some machines are forced to be exactly at their limit.
// The targets are refuted if those machines overflow even with the smallest jobs, or fall short even with the
// largest.
//
// For example, take eight jobs of sizes 100 to 107 on three machines of capacity 307. Each machine holds at most
// three jobs, so two machines must hold three each. But the six smallest jobs add up to 615, which exceeds 2 · 307.
import { sum } from '../../../scheduling/integers.js';
import { firstIndex } from '../../first-index.js';
import type { SortedSizes } from '../../sorted-sizes.js';
import { inOneStep, bisect } from '../choosing-targets.js';
import type { SearchState } from '../search-state.js';
import type { Targets } from '../targets.js';
import type { Steps } from '../interleaving.js';

/** The number of steep drops in job size at which the bound is tried. Each one more costs another bisection. */
const MAX_DROPS = 6;
/** Drops are sought among this many of the largest jobs. Raising it finds later drops, at the cost of a longer scan. */
const MAX_JOBS_SCANNED = 20_000;

export function* boundByCounting(search: SearchState): Steps {
  const refutesTargets = search.model.objective === 'min-max' ? refutesCapacities : refutesDemands;
  for (const jobCount of jobCountsToTry(search)) {
    const refutes = (targets: Targets): boolean => {
      search.meter.spend(2 * search.workPerTargets);
      return refutesTargets(search.jobs, targets, jobCount);
    };
    yield* bisect(search, inOneStep(refutes));
  }
}

/**
 * The argument can be applied to the n largest jobs, for any n. This returns the promising values of n: all the jobs,
 * one more than 1, 2 or 3 per machine (for min-max), and all the jobs before a steep drop in size.
 */
function jobCountsToTry({ model, jobs: { sizes, count }, meter }: SearchState): number[] {
  meter.spend(100 * Math.min(count, MAX_JOBS_SCANNED));
  const drops: { end: number; ratio: number }[] = [];
  for (let end = 1; end < Math.min(count, MAX_JOBS_SCANNED); end++) {
    const ratio = Number(sizes[end - 1]) / Number(sizes[end]);
    if (ratio > 1.2) drops.push({ end, ratio });
  }
  const steepest = drops.sort((a, b) => b.ratio - a.ratio).slice(0, MAX_DROPS);
  const oneOver = model.objective === 'min-max' ? [1, 2, 3].map((k) => k * model.speeds.length + 1) : [];
  return [...new Set([count, ...oneOver, ...steepest.map(({ end }) => end)])].filter((end) => end <= count);
}

/** Whether counting shows that the `jobCount` largest jobs cannot fit in the capacities. */
function refutesCapacities(jobs: SortedSizes, capacities: Targets, jobCount: number): boolean {
  const smallest = (k: number): bigint => jobs.sumOfLargest(jobCount) - jobs.sumOfLargest(jobCount - k);
  const limits = capacities.map((capacity) => firstIndex(1, jobCount + 1, (k) => smallest(k) > capacity) - 1);
  const spare = limits.reduce((total, limit) => total + limit) - jobCount;
  if (spare < 0) return true;
  const { forced, held } = forcedToLimit(limits, spare, jobCount);
  if (held === 0) return false;

  // It is not known which machines are at their limit, and so how many jobs they hold. To get around that, subtract
  // `pivot` from every job, and pivot · limit from every capacity. The `held` smallest jobs then have the lowest
  // total of any set of jobs, and even the `forced` machines with the most room must be able to take that total.
  const pivot = jobs.sizes[jobCount - held]!;
  const rooms = capacities.map((capacity, i) => capacity - pivot * BigInt(limits[i]!));
  return sumOfGreatest(rooms, forced) < smallest(held) - pivot * BigInt(held);
}

/**
 * Whether counting the `jobCount` largest jobs shows that the demands cannot be met. The other jobs are treated as a
 * volume that can be divided freely.
 */
function refutesDemands(jobs: SortedSizes, demands: Targets, jobCount: number): boolean {
  const others = jobs.total - jobs.sumOfLargest(jobCount);
  const limits = demands.map((demand) =>
    firstIndex(0, jobCount + 1, (k) => jobs.sumOfLargest(k) + others >= demand),
  );
  const spare = jobCount - limits.reduce((total, limit) => total + limit);
  if (spare < 0) return true;
  const { forced, held } = forcedToLimit(limits, spare, jobCount);
  if (held === 0) return false;

  // As for capacities, subtract `pivot` from every job, and pivot · limit from every demand. The `held` largest jobs
  // then have the highest total of any set of jobs.
  const pivot = jobs.sizes[held - 1]!;
  const excesses = demands.map((demand, i) => pivot * BigInt(limits[i]!) - demand);
  return sumOfGreatest(excesses, forced) + jobs.sumOfLargest(held) - pivot * BigInt(held) + others < 0n;
}

/**
 * `spare` is the difference between the sum of the limits and the number of jobs. Each machine that is not at its
 * limit accounts for at least 1 of that difference, so at least `forced` machines are at their limit. Together they
 * hold at least `held` jobs.
 */
function forcedToLimit(limits: number[], spare: number, jobCount: number): { forced: number; held: number } {
  const forced = Math.max(0, limits.length - spare);
  const held = limits.slice(limits.length - forced).reduce((total, limit) => total + limit, 0);
  return { forced, held: Math.min(held, jobCount) };
}

function sumOfGreatest(values: bigint[], k: number): bigint {
  return sum(values.sort((a, b) => (a > b ? -1 : +(a < b))).slice(0, k));
}
