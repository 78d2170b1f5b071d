import type { Budget } from '../../budget.js';
import { markSearchComplete, type SubsetSumProblem } from '../search-state.js';

/** Two lists of 2^19 bigints. */
export const MAX_SORTED_HALVES_ITEMS = 38;

interface Sums {
  values: bigint[];
  masks: number[];
}

/**
 * Horowitz and Sahni's meet in the middle, wholly in bigint. It is complete, and the way out for
 * sizes so close to each other that the sweep's doubles cannot tell their sums apart.
 */
export function searchSortedHalves({ sizes, state }: SubsetSumProblem, budget: Budget): void {
  const leftCount = sizes.length >> 1;
  const left = ascendingSums(sizes.slice(0, leftCount), budget);
  const right = ascendingSums(sizes.slice(leftCount), budget);
  const { nearestBelow } = state;

  // This walk passes the nearest sum on each side of `below`.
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
