// Variable fixing: removes the large jobs whose machine is the same in every schedule that beats the best so far.
//
// A better subset has a sum in [low, high]. Going from the largest job down, a job must stay out of the subset if
// taking it would exceed `high`, and must be in it if all the later jobs together could not reach `low` without it.
// Fixing stops at the first job that could go either way.
import { subproblemState } from '../search-state.js';
import { SortedProblem } from '../sorted-problem.js';

/**
 * Returns the problem of the remaining jobs, or `problem` itself if no job was fixed. Pass `interchangeable` if the
 * machines are equal and no job is fixed yet. The largest job is then kept out of the subset, which halves the search
 * and loses only mirror images.
 */
export function fixLargeJobs(problem: SortedProblem, interchangeable = false): SortedProblem {
  const { sizes, state, count } = problem;
  const { low, high } = state;
  // For each fixed job, 1 if it is in the subset.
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
  // The fixed jobs may be a better subset on their own, and there may be no other job left to search.
  rest.offer(0n, () => new Uint8Array(count - fixed.length));
  const { best } = problem;
  return new SortedProblem(sizes.slice(fixed.length), rest, () => best().subarray(fixed.length));
}
