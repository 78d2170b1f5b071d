// Binary splitting, the usual reduction from bounded to 0-1 knapsack. Jobs of equal size are packed into bundles of
// 1, 2, 4, … jobs and a remainder: ten equal jobs become bundles of 1, 2, 4 and 3. Some choice of bundles gives every
// count from 0 to 10, so no sum is lost, and n equal jobs become about log₂ n items.
import { subproblemState, type SubsetSumProblem } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';

/** Returns an equivalent problem whose items are the bundles. */
export function bundleEqualJobs({ sizes, state, count }: SortedProblem): SubsetSumProblem {
  const bundles: bigint[] = [];
  // Bundle b holds the jobs from starts[b] up to, but not including, starts[b + 1].
  const starts = [0];
  for (let start = 0, capacity = 1; start < count;) {
    const size = sizes[start]!;
    let end = start + 1;
    while (end < start + capacity && sizes[end] === size) end++;
    bundles.push(end === start + 1 ? size : size * BigInt(end - start));
    starts.push(end);
    capacity = sizes[end] === size ? 2 * capacity : 1;
    start = end;
  }
  return {
    sizes: bundles,
    state: subproblemState(state, 0n, 1n, (subset) => {
      const jobs = new Uint8Array(count);
      subset.forEach((taken, bundle) => jobs.fill(taken, starts[bundle], starts[bundle + 1]));
      return jobs;
    }),
  };
}
