import { ceilDiv, gcd, max } from '../../../scheduling/integers.js';
import { firstIndex } from '../../first-index.js';
import { tightenBothSides } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';

/**
 * Any k jobs weigh between the k smallest and the k largest, in steps of the gcd of the differences
 * between sizes. With near-equal jobs this leaves wide stretches that no subset reaches.
 */
export function boundByCounting(problem: SortedProblem): void {
  const step = gcdOfDifferences(problem.sizes);
  tightenBothSides(problem.state, problem.total, (limit) => {
    let best = 0n;
    for (let k = maxCountWithin(problem, limit); k > 0 && best < limit; k--) {
      const heaviest = problem.sumOfLargest(k);
      if (heaviest <= limit) return max(best, heaviest);
      best = max(best, heaviest - ceilDiv(heaviest - limit, step) * step);
    }
    return best;
  });
}

/** The most jobs that a subset within the limit can have. */
export function maxCountWithin(problem: SortedProblem, limit: bigint): number {
  return firstIndex(1, problem.count + 1, (k) => problem.sumOfSmallest(k) > limit) - 1;
}

/** The fewest jobs, none before `from`, that weigh at least `need`. One more than there are if none do. */
export function minCountToReach(problem: SortedProblem, minSum: bigint, from = 0): number {
  const requiredPrefixSum = problem.sumOfLargest(from) + minSum;
  return firstIndex(from, problem.count + 1, (end) => problem.sumOfLargest(end) >= requiredPrefixSum) - from;
}

function gcdOfDifferences(descending: readonly bigint[]): bigint {
  let step = 0n;
  for (let i = 1; i < descending.length && step !== 1n; i++) {
    step = gcd(descending[i - 1]! - descending[i]!, step);
  }
  return step;
}
