import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import { complementState, type SearchState, type Subset } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';
import { minCountToReach } from './counting.js';

const WORK_PER_STEP = 300;

/** The jobs taken so far, newest first. It is immutable, so an offer can keep it without a copy. */
interface Path {
  index: number;
  sum: bigint;
  parent: Path | null;
}

/**
 * Depth-first search from the largest job down, pruned by counting. It settles structured lists,
 * such as Todd's or a few giants among many small jobs, in very few steps.
 */
export function branchAndBound(problem: SortedProblem, steps: number, budget: Budget): void {
  // Taking large jobs first homes in on a limit from below, so the side above is searched as a complement.
  for (const state of [problem.state, complementState(problem.state, problem.total)]) {
    if (searchBelow(problem, state, steps / 2, budget)) state.ruleOutBetween(null, state.nearestAbove);
  }
}

/** Returns whether it has tried every better sum up to `goal.below`. */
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
    if (next < count && sizes[next]! > room) next = firstIndex(next, count, (i) => sizes[i]! <= room);

    const needed = minCountToReach(problem, low - sum, next);
    if (next < count && needed <= count - next && problem.sumOfSmallest(needed) <= room) {
      const extended: Path = { index: next, sum: sum + sizes[next++]!, parent: path };
      path = extended;
      if (extended.sum < low) continue;
      state.offer(extended.sum, () => subsetOf(extended, count));
      low = state.low;
    } else if (path) {
      // Leaving out one job leaves out its equals too: taking one of them instead is the same subset.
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
