// The greedy heuristic for subset sum, which gives the search its first schedule. It goes through the jobs from the
// largest down, and takes each job that keeps the sum at or below the perfect split, where both machines would end
// together. On a long list the small jobs often fill the remaining room exactly.
import type { SortedProblem } from '../sorted-problem.js';

export function fillGreedily({ sizes, state }: SortedProblem): void {
  const limit = state.nearestBelow;
  const subset = new Uint8Array(sizes.length);
  let room = limit;
  sizes.forEach((size, i) => {
    if (size > room) return;
    room -= size;
    subset[i] = 1;
  });
  state.offer(limit - room, () => subset);

  // One more job takes the sum past the perfect split, but may bring it closer.
  const smallestUnused = subset.lastIndexOf(0);
  if (smallestUnused >= 0)
    state.offer(limit - room + sizes[smallestUnused]!, () => subset.with(smallestUnused, 1));
}
