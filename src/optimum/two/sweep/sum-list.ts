import type { Budget } from '../../budget.js';

/** All subset sums of a few items in ascending order, between sentinels of −∞ and +∞. */
export interface SumList {
  sums: Float64Array;
  /** Bit i tells whether item i is in the sum. */
  masks: Int32Array;
  count: number;
}

/** Equal sums may be merged only if the items are exact: rounded ones can hide a difference. */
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
