import { descendingOrder, SortedSizes } from '../sorted-sizes.js';
import { type Goal, mapGoal, type Problem, type Subset } from './search-state.js';
import type { Incumbent } from './incumbent.js';

export class SortedProblem extends SortedSizes implements Problem {
  readonly goal: Goal;

  /** `best` gives the best schedule so far, as a subset of these items. */
  constructor(
    descending: readonly bigint[],
    goal: Goal,
    readonly best: () => Subset,
  ) {
    super(descending);
    this.goal = this.unit > 1n ? mapGoal(goal, 0n, this.unit, (subset) => subset) : goal;
  }
}

export function sortProblem(sizes: readonly bigint[], incumbent: Incumbent): SortedProblem {
  const order = descendingOrder(sizes);
  const descending = Array.from({ length: order.length }, (_, i) => sizes[order[i]!]!);
  const goal = mapGoal(incumbent, 0n, 1n, (subset) => {
    const unsorted = new Uint8Array(sizes.length);
    for (let i = 0; i < order.length; i++) unsorted[order[i]!] = subset[i]!;
    return unsorted;
  });
  return new SortedProblem(descending, goal, () => {
    const unsorted = incumbent.subset();
    return Uint8Array.from(order, (job) => unsorted[job]!);
  });
}
