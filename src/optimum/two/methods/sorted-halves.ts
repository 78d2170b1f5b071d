// The meet-in-the-middle algorithm of Horowitz and Sahni. Split the n items into two halves, and list the subset sums
// of each half in ascending order. Then walk up one list and down the other to find the pairs whose total is nearest
// the perfect split. This covers all 2ⁿ subsets in about 2^(n/2) time and memory, so it proves the optimum.
//
// The sweep (../sweep/sweep.ts) does the same job faster and in less memory, but it rounds sizes to doubles. This
// version uses only bigints, and is the fallback for sizes so close together that doubles cannot tell their sums
// apart.
import type { Budget } from '../../budget.js';
import { markSearchComplete, type SubsetSumProblem } from '../search-state.js';

/** 38 items make two lists of 2¹⁹ bigints. Two more items double the time and the memory. */
export const MAX_SORTED_HALVES_ITEMS = 38;

interface Sums {
  values: bigint[];
  /** For each value, the subset that gives it: bit i is set if the subset holds item i. */
  masks: number[];
}

export function searchSortedHalves({ sizes, state }: SubsetSumProblem, budget: Budget): void {
  const leftCount = sizes.length >> 1;
  const left = ascendingSums(sizes.slice(0, leftCount), budget);
  const right = ascendingSums(sizes.slice(leftCount), budget);
  const { nearestBelow } = state;

  // Raise the sum while it is at most `nearestBelow`, and lower it otherwise. The walk is sure to visit the closest
  // sum on each side.
  for (let i = 0, j = right.values.length - 1; i < left.values.length && j >= 0;) {
    if ((i + j) % 4096 === 0) budget.spend(4096 * 50);
    const sum = left.values[i]! + right.values[j]!;
    const [leftMask, rightMask] = [left.masks[i]!, right.masks[j]!];
    state.offer(sum, () =>
      Uint8Array.from(sizes, (_, k) => (k < leftCount ? leftMask >> k : rightMask >> (k - leftCount)) & 1),
    );
    if (sum <= nearestBelow) i++;
    else j--;
  }
  markSearchComplete(state);
}

/** Lists all subset sums. For each item, it merges the sorted list with a copy that has the item added to every sum. */
function ascendingSums(items: readonly bigint[], budget: Budget): Sums {
  let sums: Sums = { values: [0n], masks: [0] };
  items.forEach((item, position) => {
    const { values, masks } = sums;
    budget.spend(300 * values.length);
    sums = { values: [], masks: [] };
    let without = 0;
    values.forEach((value, including) => {
      const sum = value + item;
      for (; without < values.length && values[without]! <= sum; without++) {
        sums.values.push(values[without]!);
        sums.masks.push(masks[without]!);
      }
      sums.values.push(sum);
      sums.masks.push(masks[including]! | (1 << position));
    });
  });
  return sums;
}
