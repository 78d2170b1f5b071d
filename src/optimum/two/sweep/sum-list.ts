// Lists all subset sums of a few items in ascending order, without sorting, as Horowitz and Sahni do. For each item,
// the list so far is merged with a copy of itself that has the item added to every sum.
import type { Budget } from '../../budget.js';

export interface SumList {
  /** The sums are at indices 1 to `count`, between sentinels of −∞ and +∞ that spare loops a bounds check. */
  sums: Float64Array;
  /** For each sum, the subset that gives it: bit i is set if the subset holds item i. */
  masks: Int32Array;
  count: number;
}

/**
 * `mergeEqual` keeps only one subset for each sum. Pass it only if the items were not rounded, since subsets with
 * equal rounded sums can have different true sums.
 */
export function listSums(items: readonly number[], mergeEqual: boolean, budget: Budget): SumList {
  let list: SumList = { sums: Float64Array.of(-Infinity, 0, Infinity), masks: new Int32Array(3), count: 1 };
  for (const [i, item] of items.entries()) {
    budget.spend(500 + 15 * list.count);
    list = withItem(list, item, 1 << i, mergeEqual);
  }
  return list;
}

function withItem({ sums, masks, count }: SumList, item: number, bit: number, mergeEqual: boolean): SumList {
  const merged = new Float64Array(2 * count + 2);
  const mergedMasks = new Int32Array(2 * count + 2);
  merged[0] = -Infinity;
  let end = 0;
  // `without` walks the old sums, and `including` walks the same sums with the item added.
  for (let without = 1, including = 1; including <= count;) {
    const takesItem = sums[including]! + item < sums[without]!;
    const sum = takesItem ? sums[including]! + item : sums[without]!;
    const mask = takesItem ? masks[including++]! | bit : masks[without++]!;
    if (mergeEqual && sum === merged[end]) continue;
    merged[++end] = sum;
    mergedMasks[end] = mask;
  }
  merged[end + 1] = Infinity;
  return { sums: merged, masks: mergedMasks, count: end };
}
