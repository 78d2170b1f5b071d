// The largest differencing method of Karmarkar and Karp, stopped early so that an exact search can finish the job.
//
// To split numbers into two equal halves, decide that the two largest go on opposite sides, and replace them by their
// difference. For example, 8, 7, 6, 5, 4 becomes 6, 5, 4, 1 and then 4, 1, 1. Each remaining number stands for a
// group of jobs in two opposed parts, and is the difference between those parts. The numbers shrink quickly, so a few
// dozen of them can still hit a target very precisely.
//
// What remains is a smaller subset-sum problem: which groups to flip. It covers only some of the schedules, so a
// search of it can find a better schedule but can prove nothing.
import { abs, sum } from '../../../scheduling/integers.js';
import { subproblemState, type SubsetSumProblem } from '../search-state.js';
import type { Core } from './cores.js';

/** Reduces the jobs of a core to a problem of at most `maxGroups` items. The jobs outside the core stay fixed. */
export function reduceByDifferencing(
  { sizes, state }: SubsetSumProblem,
  { members, others }: Core,
  maxGroups: number,
): SubsetSumProblem {
  const base = others.slice();
  for (const job of members) base[job] = 0;
  const values = members.map((job) => sizes[job]!);
  let offset = 0n;
  for (let job = 0; job < base.length; job++) if (base[job]) offset += sizes[job]!;

  // Differencing aims for equal halves, but the target may call for unequal ones. A dummy job, whose size is the
  // difference between the two, makes them equal if it goes on the lighter side.
  const imbalance = sum(values) - 2n * (state.target - offset);
  const dummy = values.push(abs(imbalance)) - 1;
  const { roots, rootOf, opposed } = mergeLargest(values, maxGroups + 1);

  // Each group starts with its lighter part in the subset, so flipping a group adds its value to the sum. The
  // exception is the dummy's group, which is fixed whichever way round puts the dummy on the lighter side.
  const isDummyGroupFlipped = opposed[dummy] === (imbalance > 0n ? 0 : 1);
  members.forEach((job, i) => {
    base[job] = opposed[i]! ^ Number(rootOf[i] === rootOf[dummy] && isDummyGroupFlipped);
    if (base[job]) offset += sizes[job]!;
  });

  const groups = roots.filter((root) => root !== rootOf[dummy] && values[root]! > 0n);
  return {
    sizes: groups.map((root) => values[root]!),
    state: subproblemState(state, offset, 1n, (subset) => {
      const flipped = new Set(groups.filter((_, i) => subset[i]));
      const whole = base.slice();
      members.forEach((job, i) => (whole[job]! ^= Number(flipped.has(rootOf[i]!))));
      return whole;
    }),
  };
}

interface Groups {
  /** One index for each group. A group's root is a number in its heavier part. */
  roots: number[];
  /** For each number, the root of its group. */
  rootOf: Int32Array;
  /** For each number, 1 if it is on the opposite side from its root. */
  opposed: Uint8Array;
}

/**
 * Replaces the two largest numbers by their difference until at most `maxGroups` are left. It overwrites `values`,
 * leaving the difference of each group at the index of its root.
 */
function mergeLargest(values: bigint[], maxGroups: number): Groups {
  const heap = values.map((_, i) => i);
  for (let i = heap.length >> 1; i >= 0; i--) siftDown(heap, values, i);

  const merges: [number, number][] = [];
  while (heap.length > maxGroups) {
    const larger = heap[0]!;
    heap[0] = heap.pop()!;
    siftDown(heap, values, 0);
    const smaller = heap[0];
    values[larger]! -= values[smaller]!;
    merges.push([larger, smaller]);
    heap[0] = larger;
    siftDown(heap, values, 0);
  }

  // Go through the merges backwards, so that the root and side of `larger` are known before those of `smaller`.
  const rootOf = new Int32Array(values.length).map((_, i) => i);
  const opposed = new Uint8Array(values.length);
  for (const [larger, smaller] of merges.reverse()) {
    rootOf[smaller] = rootOf[larger]!;
    opposed[smaller] = opposed[larger]! ^ 1;
  }
  return { roots: heap, rootOf, opposed };
}

/** Restores a binary max-heap of indices into `values`, after the entry at `from` has changed. */
function siftDown(heap: number[], values: readonly bigint[], from: number): void {
  for (let at = from, child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && values[heap[child + 1]!]! > values[heap[child]!]!) child++;
    const parent = heap[at]!;
    if (values[parent]! >= values[heap[child]!]!) return;
    heap[at] = heap[child]!;
    heap[child] = parent;
  }
}
