import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import { complementOf, type Goal, type Subset } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';
import { fewestThatReach } from './counting.js';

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
  for (const goal of [problem.goal, complementOf(problem.goal, problem.total)]) {
    if (searchBelow(problem, goal, steps / 2, budget)) goal.narrow(null, goal.above);
  }
}

/** Returns whether it has tried every better sum up to `goal.below`. */
function searchBelow(problem: SortedProblem, goal: Goal, steps: number, budget: Budget): boolean {
  const { sizes, count } = problem;
  goal.offer(0n, () => new Uint8Array(count));
  const limit = goal.below;
  let low = goal.low;
  let path = null as Path | null;
  let next = 0;

  for (let step = 1; step <= steps && low <= limit; step++) {
    if (step % 64 === 0) budget.spend(64 * WORK_PER_STEP);
    const sum = path?.sum ?? 0n;
    const room = limit - sum;
    if (next < count && sizes[next]! > room) next = firstIndex(next, count, (i) => sizes[i]! <= room);

    const needed = fewestThatReach(problem, low - sum, next);
    if (next < count && needed <= count - next && problem.sumOfSmallest(needed) <= room) {
      const extended: Path = { index: next, sum: sum + sizes[next++]!, parent: path };
      path = extended;
      if (extended.sum < low) continue;
      goal.offer(extended.sum, () => subsetOf(extended, count));
      low = goal.low;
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
