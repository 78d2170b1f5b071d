import { subproblemState } from '../search-state.js';
import { SortedProblem } from '../sorted-problem.js';

/**
 * Removes the large jobs whose machine is the same in every better schedule. On interchangeable
 * machines the largest job may stay on the fast one, which halves the search.
 */
export function fixLargeJobs(problem: SortedProblem, interchangeable = false): SortedProblem {
  const { sizes, state, count } = problem;
  const { low, high } = state;
  const fixed: number[] = interchangeable && count > 0 ? [0] : [];
  let taken = 0n;
  while (fixed.length < count) {
    const size = sizes[fixed.length]!;
    if (taken + size > high) {
      fixed.push(0);
    } else if (taken + problem.sumOfSmallest(count - fixed.length - 1) < low) {
      fixed.push(1);
      taken += size;
    } else break;
  }
  if (fixed.length === 0) return problem;

  const rest = subproblemState(state, taken, 1n, (subset) => {
    const whole = new Uint8Array(count);
    whole.set(fixed);
    whole.set(subset, fixed.length);
    return whole;
  });
  rest.offer(0n, () => new Uint8Array(count - fixed.length));
  const { best } = problem;
  return new SortedProblem(sizes.slice(fixed.length), rest, () => best().subarray(fixed.length));
}
