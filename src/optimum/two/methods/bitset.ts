// Bellman's dynamic program for subset sum, on a bitset. Bit x is set if some subset of the items so far sums to x.
// Adding an item is `reached |= reached << size`, which handles 32 sums in each word operation. For each sum, the
// method also records the item that first reached it, and following those records back to 0 rebuilds the subset.
//
// The method finds every reachable sum, so it proves the optimum. Its time and memory grow with the largest sum of
// interest, so it suits only small numbers.
import type { Budget } from '../../budget.js';
import { markSearchComplete, type SubsetSumProblem, type Subset } from '../search-state.js';

/** The maximum number of sums in the table. Each takes two bytes, so this is 64 MB. Raising it takes more memory. */
const MAX_SUMS = 2 ** 25;
/** Item indices are stored in 16 bits, so this cannot be raised. */
const MAX_ITEMS = 2 ** 16;

/** Estimates the word operations that `searchBitset` would take. Returns Infinity if the problem is too large. */
export function bitsetCost({ sizes, state }: SubsetSumProblem): number {
  const sums = Number(state.high) + 1;
  return sums > MAX_SUMS || sizes.length > MAX_ITEMS ? Infinity : (sizes.length / 32 + 1) * sums;
}

/** Offers the nearest reachable sum on each side of the perfect split, and marks the search complete. */
export function searchBitset({ sizes, state }: SubsetSumProblem, budget: Budget): void {
  const limit = Number(state.high);
  if (limit < 0) return markSearchComplete(state);
  const items = sizes.map(Number);
  const reached = new Int32Array((limit >>> 5) + 1);
  const firstReachedBy = new Uint16Array(reached.length * 32);
  reached[0] = 1;

  // Start from the end of the list, where the small items are, so that the range of reachable sums grows slowly.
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

/** Does `reached |= reached << size` up to `maxSum`. It goes from the top down, so that the item is used only once. */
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
    for (; newBits !== 0; newBits &= newBits - 1) {
      const lowestBit = 31 - Math.clz32(newBits & -newBits);
      firstReachedBy[word * 32 + lowestBit] = item;
    }
  }
}
