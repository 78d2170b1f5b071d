import { subproblemState, type SubsetSumProblem } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';

/** Packs equal jobs in bundles of 1, 2, 4, … and a rest. Every count stays possible with far fewer items. */
export function bundleEqualJobs({ sizes, state, count }: SortedProblem): SubsetSumProblem {
  const bundles: bigint[] = [];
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
