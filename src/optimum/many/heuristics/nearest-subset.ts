// Finds the subset of a few numbers whose sum is nearest to a target, by meet in the middle (Horowitz and Sahni). It
// lists the subset sums of each half of the numbers in ascending order, and then walks up one list and down the
// other. For n numbers that takes about 2^(n/2) steps.
//
// Local search calls this millions of times, so all arrays are allocated once and reused. A subset is a bit mask, in
// which bit i stands for item i.

/** The most items in one search. Raising it by two doubles the time and memory, and masks must fit in 31 bits. */
export const MAX_ITEMS = 28;

/** The subset sums of a few items in ascending order, each with the mask of its items. */
class SortedSums {
  readonly values: Float64Array;
  readonly masks: Int32Array;
  count = 0;

  constructor(maxItems: number) {
    this.values = new Float64Array(1 << maxItems);
    this.masks = new Int32Array(1 << maxItems);
  }

  /**
   * Lists the subset sums of items [from, to). Each item doubles the list: the sums without the item are merged with
   * the sums that include it. The merge runs from the largest sum down, so it needs no second array.
   */
  list(items: Float64Array, from: number, to: number): void {
    const { values, masks } = this;
    values[0] = masks[0] = 0;
    let count = 1;
    for (let item = from; item < to; item++, count *= 2) {
      const size = items[item]!;
      for (let without = count - 1, including = count - 1, end = 2 * count - 1; including >= 0; end--) {
        if (without > including && values[without]! > values[including]! + size) {
          values[end] = values[without]!;
          masks[end] = masks[without--]!;
        } else {
          values[end] = values[including]! + size;
          masks[end] = masks[including--]! | (1 << item);
        }
      }
    }
    this.count = count;
  }
}

export class NearestSubset {
  /** The caller writes the sizes here before it calls `find`. They must not be negative. */
  readonly items = new Float64Array(MAX_ITEMS);
  /** The sum of the subset that `find` returned last. */
  sum = 0;
  readonly #left: SortedSums;
  readonly #right: SortedSums;

  constructor(maxItems: number) {
    this.#left = new SortedSums(maxItems >> 1);
    this.#right = new SortedSums((maxItems + 1) >> 1);
  }

  /**
   * Returns the mask of the subset of the first `count` items whose sum is nearest to `target`, skipping the two
   * excluded masks. Returns −1 if it finds no other subset.
   */
  find(count: number, target: number, excluded: number, alsoExcluded: number): number {
    const [left, right] = [this.#left, this.#right];
    left.list(this.items, 0, count >> 1);
    right.list(this.items, count >> 1, count);
    let best = -1;
    let bestDistance = Infinity;
    for (let i = 0, j = right.count - 1; i < left.count && j >= 0;) {
      const sum = left.values[i]! + right.values[j]!;
      const distance = Math.abs(sum - target);
      if (distance < bestDistance) {
        const mask = left.masks[i]! | right.masks[j]!;
        if (mask !== excluded && mask !== alsoExcluded) {
          best = mask;
          bestDistance = distance;
          this.sum = sum;
        }
      }
      if (sum < target) i++;
      else j--;
    }
    return best;
  }
}
