// Among jobs of similar size, what matters is how many each machine gets. A machine has a limit: the
// most jobs that its capacity holds, or the fewest that meet its demand. The count of jobs forces some
// machines to that limit, and those must then share the smallest jobs, or the largest.
import { sum } from '../../../scheduling/integers.js';
import { firstIndex } from '../../first-index.js';
import type { SortedSizes } from '../../sorted-sizes.js';
import { inOneStep, bisect } from '../choosing-targets.js';
import type { SearchState } from '../search-state.js';
import type { Targets } from '../targets.js';
import type { Steps } from '../interleaving.js';

const MAX_DROPS = 6;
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

/** How many of the largest jobs to count: all, one more than fill the machines evenly, or up to a steep drop. */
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

function refutesCapacities(jobs: SortedSizes, capacities: Targets, jobCount: number): boolean {
  const smallest = (k: number): bigint => jobs.sumOfLargest(jobCount) - jobs.sumOfLargest(jobCount - k);
  const limits = capacities.map((capacity) => firstIndex(1, jobCount + 1, (k) => smallest(k) > capacity) - 1);
  const spare = limits.reduce((total, limit) => total + limit) - jobCount;
  if (spare < 0) return true;
  const { forced, held } = forcedToLimit(limits, spare, jobCount);
  if (held === 0) return false;

  // With `pivot` taken off each job, no set of jobs weighs less than the `held` smallest.
  const pivot = jobs.sizes[jobCount - held]!;
  const rooms = capacities.map((capacity, i) => capacity - pivot * BigInt(limits[i]!));
  return sumOfGreatest(rooms, forced) < smallest(held) - pivot * BigInt(held);
}

function refutesDemands(jobs: SortedSizes, demands: Targets, jobCount: number): boolean {
  const others = jobs.total - jobs.sumOfLargest(jobCount);
  const limits = demands.map((demand) =>
    firstIndex(0, jobCount + 1, (k) => jobs.sumOfLargest(k) + others >= demand),
  );
  const spare = jobCount - limits.reduce((total, limit) => total + limit);
  if (spare < 0) return true;
  const { forced, held } = forcedToLimit(limits, spare, jobCount);
  if (held === 0) return false;

  // With `pivot` taken off each job, no set of jobs weighs more than the `held` largest.
  const pivot = jobs.sizes[held - 1]!;
  const excesses = demands.map((demand, i) => pivot * BigInt(limits[i]!) - demand);
  return sumOfGreatest(excesses, forced) + jobs.sumOfLargest(held) - pivot * BigInt(held) + others < 0n;
}

/** Each machine that is off its limit uses up a spare job. How many are left at it, and the fewest jobs they hold. */
function forcedToLimit(limits: number[], spare: number, jobCount: number): { forced: number; held: number } {
  const forced = Math.max(0, limits.length - spare);
  const held = limits.slice(limits.length - forced).reduce((total, limit) => total + limit, 0);
  return { forced, held: Math.min(held, jobCount) };
}

function sumOfGreatest(values: bigint[], k: number): bigint {
  return sum(values.sort((a, b) => (a > b ? -1 : +(a < b))).slice(0, k));
}
