// Depth-first branch and bound for subset sum. It looks for the largest sum that does not exceed a limit, going
// through the jobs from the largest down, and trying each job first in the subset and then out of it.
//
// Branches are pruned by counting. If at least k more jobs are needed to beat the best sum so far, and even the k
// smallest jobs would exceed the limit, the branch holds nothing better. This solves structured lists in very few
// steps, such as a few huge jobs among many small ones, or Todd's instances, which defeat plain branch and bound.
import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import { complementState, type SearchState, type Subset } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';
import { minCountToReach } from './counting.js';

/** Work units (see budget.ts) charged for each step. Raising it uses up a work budget sooner. */
const WORK_PER_STEP = 300;

/** The jobs taken so far, as a linked list with the newest first. It is immutable, so `offer` needs no copy. */
interface Path {
  index: number;
  sum: bigint;
  parent: Path | null;
}

/** Searches each side of the perfect split for half of `steps`, and rules out a side that it searches to the end. */
export function branchAndBound(problem: SortedProblem, steps: number, budget: Budget): void {
  // The search approaches its limit from below, so the side above is searched through the jobs that are left out.
  for (const state of [problem.state, complementState(problem.state, problem.total)]) {
    if (searchBelow(problem, state, steps / 2, budget)) state.ruleOutBetween(null, state.nearestAbove);
  }
}

/** Returns true if it covered every better sum up to `state.nearestBelow`, and false if it ran out of steps. */
function searchBelow(problem: SortedProblem, state: SearchState, steps: number, budget: Budget): boolean {
  const { sizes, count } = problem;
  state.offer(0n, () => new Uint8Array(count));
  const limit = state.nearestBelow;
  let low = state.low;
  let path = null as Path | null;
  let next = 0;

  for (let step = 1; step <= steps && low <= limit; step++) {
    if (step % 64 === 0) budget.spend(64 * WORK_PER_STEP);
    const sum = path?.sum ?? 0n;
    const room = limit - sum;
    // Skip the jobs that are too large to fit.
    if (next < count && sizes[next]! > room) next = firstIndex(next, count, (i) => sizes[i]! <= room);

    const needed = minCountToReach(problem, low - sum, next);
    if (next < count && needed <= count - next && problem.sumOfSmallest(needed) <= room) {
      const extended: Path = { index: next, sum: sum + sizes[next++]!, parent: path };
      path = extended;
      if (extended.sum < low) continue;
      state.offer(extended.sum, () => subsetOf(extended, count));
      low = state.low;
    } else if (path) {
      // Backtrack: leave out the job taken last. Skip the jobs of the same size too, since taking one of them in its
      // place would give the same sums again.
      const dropped = sizes[path.index]!;
      next = path.index + 1;
      if (sizes[next] === dropped) next = firstIndex(next, count, (i) => sizes[i]! < dropped);
      path = path.parent;
    } else return true;
  }
  return low > limit;
}

function subsetOf(path: Path, count: number): Subset {
  const subset = new Uint8Array(count);
  for (let node: Path | null = path; node; node = node.parent) subset[node.index] = 1;
  return subset;
}
