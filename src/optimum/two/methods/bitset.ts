import type { Budget } from '../../budget.js';
import { markSearchComplete, type SubsetSumProblem, type Subset } from '../search-state.js';

/** Two bytes a sum make this 64 MB. */
const MAX_SUMS = 2 ** 25;
const MAX_ITEMS = 2 ** 16;

/** The word operations that the bitset would take; Infinity if it would not fit. */
export function bitsetCost({ sizes, state }: SubsetSumProblem): number {
  const sums = Number(state.high) + 1;
  return sums > MAX_SUMS || sizes.length > MAX_ITEMS ? Infinity : (sizes.length / 32 + 1) * sums;
}

/** The dynamic program over all reachable sums, 32 at a time. It is complete. */
export function searchBitset({ sizes, state }: SubsetSumProblem, budget: Budget): void {
  const limit = Number(state.high);
  if (limit < 0) return markSearchComplete(state);
  const items = sizes.map(Number);
  const reached = new Int32Array((limit >>> 5) + 1);
  const firstReachedBy = new Uint16Array(reached.length * 32);
  reached[0] = 1;

  // Small items first, so that the reached range stays short for as long as it can.
  let maxSum = 0;
  for (let item = items.length - 1; item >= 0; item--) {
    if (items[item]! > limit) continue;
    maxSum = Math.min(limit, maxSum + items[item]!);
    budget.spend(50 + maxSum / 10);
    addItem(reached, firstReachedBy, item, items[item]!, maxSum);
  }

  const subsetFor = (sum: number): Subset => {
    const subset = new Uint8Array(items.length);
    for (let rest = sum; rest > 0; rest -= items[firstReachedBy[rest]!]!) subset[firstReachedBy[rest]!] = 1;
    return subset;
  };
  const offerNearest = (from: number, step: number): void => {
    for (let sum = from; sum >= 0 && sum <= limit; sum += step) {
      if ((reached[sum >>> 5]! >>> sum) & 1) return state.offer(BigInt(sum), () => subsetFor(sum));
    }
  };
  offerNearest(Math.min(limit, Number(state.nearestBelow)), -1);
  offerNearest(Math.max(0, Number(state.nearestAbove)), 1);
  markSearchComplete(state);
}

function addItem(
  reached: Int32Array,
  firstReachedBy: Uint16Array,
  item: number,
  size: number,
  maxSum: number,
): void {
  const words = size >>> 5;
  const bits = size & 31;
  for (let word = maxSum >>> 5; word >= words; word--) {
    const carry = bits > 0 && word > words ? reached[word - words - 1]! >>> (32 - bits) : 0;
    let newBits = ((reached[word - words]! << bits) | carry) & ~reached[word]!;
    reached[word]! |= newBits;
    for (; newBits !== 0; newBits &= newBits - 1)
      firstReachedBy[word * 32 + 31 - Math.clz32(newBits & -newBits)] = item;
  }
}
