// The form of the subset-sum problem that most two-machine methods work on: no zero sizes, largest first, and divided
// by the greatest common divisor. Its `state` translates sums and subsets back to the original jobs.
import { descendingOrder, SortedSizes } from '../sorted-sizes.js';
import { type SearchState, subproblemState, type SubsetSumProblem, type Subset } from './search-state.js';
import type { Incumbent } from './incumbent.js';

export class SortedProblem extends SortedSizes implements SubsetSumProblem {
  readonly state: SearchState;

  /** `best` returns the best schedule so far, as a subset of this problem's items. */
  constructor(
    descending: readonly bigint[],
    state: SearchState,
    readonly best: () => Subset,
  ) {
    super(descending);
    this.state = this.unit > 1n ? subproblemState(state, 0n, this.unit, (subset) => subset) : state;
  }
}

/** Builds the sorted problem for all jobs. Jobs of size 0 are left out, and so stay on the fast machine. */
export function sortProblem(sizes: readonly bigint[], incumbent: Incumbent): SortedProblem {
  const order = descendingOrder(sizes);
  const descending = Array.from({ length: order.length }, (_, i) => sizes[order[i]!]!);
  const state = subproblemState(incumbent, 0n, 1n, (subset) => {
    const unsorted = new Uint8Array(sizes.length);
    for (let i = 0; i < order.length; i++) unsorted[order[i]!] = subset[i]!;
    return unsorted;
  });
  return new SortedProblem(descending, state, () => {
    const unsorted = incumbent.subset();
    return Uint8Array.from(order, (job) => unsorted[job]!);
  });
}
