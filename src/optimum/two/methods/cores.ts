// Ways to choose a core, as knapsack solvers call the part of a long list that is searched while the rest stays
// fixed. A list of thousands of jobs has far more subsets than are needed to hit the target sum, so a core is usually
// enough.
//
// `spreadCore` and `fixedCountCore` place the other jobs so that splitting the core in half lands near the target.
// `exchangeCore` and `scatteredCore` leave the other jobs where the best schedule so far has them, which makes the
// search a local search. Jobs are named by their index in the sorted list, where 0 is the largest.
import { firstIndex } from '../../first-index.js';
import type { Subset } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';
import { minCountToReach, maxCountWithin } from './counting.js';

export interface Core {
  /** The jobs in the core. */
  members: number[];
  /** Which of the other jobs are in the subset. The entries for members are ignored. */
  others: Subset;
}

const range = (length: number, at: (i: number) => number): number[] =>
  Array.from({ length }, (_, i) => at(i));

/**
 * Half of this core is the smallest jobs, which allow fine adjustments. The other half is an evenly spaced sample of
 * the rest, which allows large ones. The jobs outside the core are placed greedily, largest first.
 */
export function spreadCore({ sizes, state, count }: SortedProblem, size: number): Core {
  const others = new Uint8Array(count);
  if (count <= size) return { members: range(count, (i) => i), others };

  const half = size / 2;
  const members = range(size, (i) => (i < half ? Math.floor((i * (count - half)) / half) : count - size + i));
  let room = state.target - members.reduce((total, i) => total + sizes[i]!, 0n) / 2n;
  for (let i = 0, nextMember = 0; i < count; i++) {
    if (i === members[nextMember]) nextMember++;
    else if (sizes[i]! <= room) {
      others[i] = 1;
      room -= sizes[i]!;
    }
  }
  return { members, others };
}

/**
 * A core for jobs of nearly equal size, where a subset can hit the target only if it has about k jobs. The core is a
 * run of neighbours in the sorted list, half of which will be taken, and exactly enough other jobs are taken to make
 * k. Returns null if no count can hit the target, or if so many can that the count hardly matters.
 */
export function fixedCountCore(problem: SortedProblem, size: number): Core | null {
  const { sizes, state, count } = problem;
  const minCount = minCountToReach(problem, state.target);
  const maxCount = maxCountWithin(problem, state.target);
  if (minCount > maxCount || maxCount - minCount > count / 16) return null;
  const k = (minCount + maxCount) >> 1;

  // Start from the k largest or the k smallest jobs, whichever sum is nearer the target, and centre the core on the
  // boundary of those jobs. `slack` is the distance from their sum to the target.
  const leansLarge = 2n * state.target > problem.sumOfLargest(k) + problem.sumOfSmallest(k);
  const centre = leansLarge ? k : count - k;
  const slack = leansLarge ? problem.sumOfLargest(k) - state.target : state.target - problem.sumOfSmallest(k);
  const sumBetween = (from: number, to: number): bigint =>
    problem.sumOfLargest(to) - problem.sumOfLargest(from);
  // Splitting the core in half moves the sum by half the difference between the core's larger and smaller jobs. Widen
  // the core until that is more than the slack.
  const overshoots = (pairs: number): boolean =>
    sumBetween(centre - pairs, centre) - sumBetween(centre, centre + pairs) > 2n * slack;
  const maxPairs = Math.min(size / 2, k, count - k);
  const pairs = Math.min(maxPairs, firstIndex(1, maxPairs + 1, overshoots));

  const members = range(2 * pairs, (i) => centre - pairs + i);
  const outside = range(count - 2 * pairs, (i) => (i < centre - pairs ? i : i + 2 * pairs));
  const others = new Uint8Array(count);
  const outsideTarget = state.target - sumBetween(centre - pairs, centre + pairs) / 2n;
  const outsideSizes = outside.map((i) => sizes[i]!);
  for (const position of pickNearTarget(outsideSizes, k - pairs, outsideTarget))
    others[outside[position]!] = 1;
  return { members, others };
}

/**
 * Picks exactly k positions whose sizes sum to nearly `target`. It starts with the k smallest sizes, and swaps each
 * in turn for the largest free size that keeps the sum within the target.
 */
function pickNearTarget(descending: readonly bigint[], k: number, target: bigint): number[] {
  const picked = range(k, (i) => descending.length - k + i);
  let room = picked.reduce((rest, position) => rest - descending[position]!, target);
  let firstFree = 0;
  return picked.map((from) => {
    const affordable = descending[from]! + room;
    const to = firstIndex(firstFree, from, (i) => descending[i]! <= affordable);
    room = affordable - descending[to]!;
    firstFree = to + 1;
    return to;
  });
}

/**
 * Pairs of neighbours in the sorted list that the best schedule so far puts on different machines, smallest first.
 * Swapping such a pair changes the sum only a little.
 */
export function exchangeCore(problem: SortedProblem, size: number): Core {
  const others = problem.best();
  const members: number[] = [];
  for (let i = problem.count - 1; i > 0 && members.length < size; i--) {
    if (others[i] !== others[i - 1]) {
      members.push(i, i - 1);
      i--;
    }
  }
  return { members, others };
}

/** A stratified sample: cuts the list into `size` equal runs, and picks a job from each. Each round picks anew. */
export function scatteredCore(problem: SortedProblem, size: number, round: number): Core {
  const length = Math.min(size, problem.count);
  const start = (stratum: number): number => Math.floor((stratum * problem.count) / length);
  // The fractional parts of multiples of √2 look random, but are the same on every run.
  const scatter = (i: number): number => ((round * length + i) * Math.SQRT2 * (round + 1)) % 1;
  const members = range(length, (i) => start(i) + Math.floor(scatter(i) * (start(i + 1) - start(i))));
  return { members, others: problem.best() };
}
