import { abs, sum } from '../../../scheduling/integers.js';
import { subproblemState, type SubsetSumProblem } from '../search-state.js';
import type { Core } from './cores.js';

/**
 * Karmarkar–Karp differencing: part the two largest numbers, replace them by their difference, and
 * repeat until `keep` are left. That throws schedules away, so a miss in the result proves nothing.
 */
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

  // A dummy job on the lighter side turns the unequal target into an even split.
  const imbalance = sum(values) - 2n * (state.target - offset);
  const dummy = values.push(abs(imbalance)) - 1;
  const { roots, rootOf, opposed } = mergeLargest(values, maxGroups + 1);

  // Each group starts with its lighter part in the subset. Turning it over adds its value.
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
  roots: number[];
  rootOf: Int32Array;
  /** 1 for a number on the other side from its root. */
  opposed: Uint8Array;
}

/** Leaves each group's difference in `values`, at its root. */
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

  const rootOf = new Int32Array(values.length).map((_, i) => i);
  const opposed = new Uint8Array(values.length);
  for (const [larger, smaller] of merges.reverse()) {
    rootOf[smaller] = rootOf[larger]!;
    opposed[smaller] = opposed[larger]! ^ 1;
  }
  return { roots: heap, rootOf, opposed };
}

function siftDown(heap: number[], values: readonly bigint[], from: number): void {
  for (let at = from, child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && values[heap[child + 1]!]! > values[heap[child]!]!) child++;
    const parent = heap[at]!;
    if (values[parent]! >= values[heap[child]!]!) return;
    heap[at] = heap[child]!;
    heap[child] = parent;
  }
}
