import type { SortedProblem } from '../sorted-problem.js';

/** A first schedule in one pass: take each job that still fits, then try the smallest one left as well. */
export function fillGreedily({ sizes, goal }: SortedProblem): void {
  const limit = goal.below;
  const subset = new Uint8Array(sizes.length);
  let room = limit;
  sizes.forEach((size, i) => {
    if (size > room) return;
    room -= size;
    subset[i] = 1;
  });
  goal.offer(limit - room, () => subset);

  const smallestLeft = subset.lastIndexOf(0);
  if (smallestLeft >= 0) goal.offer(limit - room + sizes[smallestLeft]!, () => subset.with(smallestLeft, 1));
}
