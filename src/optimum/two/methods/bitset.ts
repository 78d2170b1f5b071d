import type { Budget } from '../../budget.js';
import { exhaust, type Problem, type Subset } from '../search-state.js';

/** Two bytes a sum make this 64 MB. */
const MAX_SUMS = 2 ** 25;
const MAX_ITEMS = 2 ** 16;

/** The word operations that the bitset would take; Infinity if it would not fit. */
export function bitsetCost({ sizes, goal }: Problem): number {
  const sums = Number(goal.high) + 1;
  return sums > MAX_SUMS || sizes.length > MAX_ITEMS ? Infinity : (sizes.length / 32 + 1) * sums;
}

/** The dynamic program over all reachable sums, 32 at a time. It is complete. */
export function searchBitset({ sizes, goal }: Problem, budget: Budget): void {
  const limit = Number(goal.high);
  if (limit < 0) return exhaust(goal);
  const items = sizes.map(Number);
  const reached = new Int32Array((limit >>> 5) + 1);
  const firstReachedBy = new Uint16Array(reached.length * 32);
  reached[0] = 1;

  // Small items first, so that the reached range stays short for as long as it can.
  let reach = 0;
  for (let item = items.length - 1; item >= 0; item--) {
    if (items[item]! > limit) continue;
    reach = Math.min(limit, reach + items[item]!);
    budget.spend(50 + reach / 10);
    addItem(reached, firstReachedBy, item, items[item]!, reach);
  }

  const subsetFor = (sum: number): Subset => {
    const subset = new Uint8Array(items.length);
    for (let rest = sum; rest > 0; rest -= items[firstReachedBy[rest]!]!) subset[firstReachedBy[rest]!] = 1;
    return subset;
  };
  const offerNearest = (from: number, step: number): void => {
    for (let sum = from; sum >= 0 && sum <= limit; sum += step) {
      if ((reached[sum >>> 5]! >>> sum) & 1) return goal.offer(BigInt(sum), () => subsetFor(sum));
    }
  };
  offerNearest(Math.min(limit, Number(goal.below)), -1);
  offerNearest(Math.max(0, Number(goal.above)), 1);
  exhaust(goal);
}

function addItem(
  reached: Int32Array,
  firstReachedBy: Uint16Array,
  item: number,
  size: number,
  reach: number,
): void {
  const words = size >>> 5;
  const bits = size & 31;
  for (let word = reach >>> 5; word >= words; word--) {
    const carry = bits > 0 && word > words ? reached[word - words - 1]! >>> (32 - bits) : 0;
    let fresh = ((reached[word - words]! << bits) | carry) & ~reached[word]!;
    reached[word]! |= fresh;
    for (; fresh !== 0; fresh &= fresh - 1)
      firstReachedBy[word * 32 + 31 - Math.clz32(fresh & -fresh)] = item;
  }
}
