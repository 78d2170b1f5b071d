// A cardinality bound: rules out subset sums by the number of jobs that a subset would need.
//
// The sum of any k jobs lies between the sum of the k smallest and the sum of the k largest. Also, two sums of k jobs
// differ by a multiple of the greatest common divisor of the differences between sizes. When the jobs are nearly
// equal, this leaves wide ranges that no subset reaches. With sizes 100, 101 and 102, one job gives at most 102 and
// two give at least 201, so no schedule comes near the perfect split of 151.5.
import { ceilDiv, gcd, max } from '../../../scheduling/integers.js';
import { firstIndex } from '../../first-index.js';
import { tightenBothSides } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';

export function boundByCounting(problem: SortedProblem): void {
  const step = gcdOfDifferences(problem.sizes);
  tightenBothSides(problem.state, problem.total, (limit) => {
    let best = 0n;
    for (let k = maxCountWithin(problem, limit); k > 0 && best < limit; k--) {
      const heaviest = problem.sumOfLargest(k);
      if (heaviest <= limit) return max(best, heaviest);
      // Step down from the largest sum of k jobs to the first possible sum within the limit.
      best = max(best, heaviest - ceilDiv(heaviest - limit, step) * step);
    }
    return best;
  });
}

/** The largest number of jobs whose sum can be at most `limit`. */
export function maxCountWithin(problem: SortedProblem, limit: bigint): number {
  return firstIndex(1, problem.count + 1, (k) => problem.sumOfSmallest(k) > limit) - 1;
}

/**
 * The smallest number of jobs, from index `from` on, whose sum can be at least `minSum`. If all of those jobs
 * together fall short, it returns their number plus one.
 */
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
