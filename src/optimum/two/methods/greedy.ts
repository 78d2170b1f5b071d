import type { SortedProblem } from '../sorted-problem.js';

/** A first schedule in one pass: take each job that still fits, then try the smallest one left as well. */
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

  const smallestUnused = subset.lastIndexOf(0);
  if (smallestUnused >= 0)
    state.offer(limit - room + sizes[smallestUnused]!, () => subset.with(smallestUnused, 1));
}
