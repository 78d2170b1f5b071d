import { bitLength } from '../../../scheduling/integers.js';
import type { Budget } from '../../budget.js';
import type { SortedSizes } from '../../sorted-sizes.js';
import { Bag } from '../../two/sweep/bag.js';
import { chooseCut } from '../../two/sweep/cut.js';
import { Half } from '../../two/sweep/half.js';
import { sieve } from '../../two/sweep/sieve.js';
import type { Steps } from '../interleaving.js';

const SLAB_SIZE = 1 << 15;

export interface Subset {
  /** In ascending order. */
  jobs: number[];
  /** The sum of the rounded sizes. */
  sum: number;
}

/** Lists the subsets whose sums lie in a window, with the tools of the two-machine sweep. */
export class NearSubsets {
  /** Sizes are rounded down to whole numbers of this. */
  readonly unit: bigint;
  readonly #cut: number;
  readonly #left: Half;
  readonly #right: Half;
  readonly #leftBag: Bag;
  readonly #rightBag: Bag;

  /** `typical` is a sum near which the windows will lie. */
  constructor(
    private readonly jobs: SortedSizes,
    typical: bigint,
    private readonly budget: Budget,
  ) {
    budget.spend(50_000);
    this.unit = 1n << BigInt(Math.max(0, bitLength(jobs.total) - 52));
    const sizes = jobs.sizes.map((size) => Number(size / this.unit));
    this.#cut = chooseCut(sizes, Number(typical / this.unit));
    this.#left = new Half(sizes.slice(0, this.#cut), false, budget);
    this.#right = new Half(sizes.slice(this.#cut), false, budget);
    this.#leftBag = new Bag(Math.min(4 * SLAB_SIZE, this.#left.sumCount));
    this.#rightBag = new Bag(Math.min(4 * SLAB_SIZE, this.#right.sumCount));
  }

  /** The width of a window that holds about one subset, where they are densest. */
  get spacing(): number {
    const [left, right] = [this.#left, this.#right];
    return Math.sqrt(2 * Math.PI * (left.variance + right.variance)) / (left.sumCount * right.sumCount);
  }

  /** Every subset with a rounded sum in [low, high], or null if there are more than `most`. */
  *between(low: number, high: number, maxSubsets: number): Steps<Subset[] | null> {
    const [left, right, leftBag, rightBag] = [this.#left, this.#right, this.#leftBag, this.#rightBag];
    const found: Subset[] = [];
    const end = Math.min(left.total, high) + 1;
    let width = Math.ceil((left.total * SLAB_SIZE) / left.sumCount) || 1;
    let pairs = 0;
    for (let from = Math.max(0, low - right.total); from < end;) {
      yield;
      const to = Math.min(end, from + width);
      const fits =
        left.collect(from, to, 1, leftBag) && right.collect(low - to + 1, high - from + 1, -1, rightBag);
      const size = Math.max(leftBag.count, rightBag.count);
      this.budget.spend(3000 + 12 * (left.rowCount + right.rowCount + leftBag.count + rightBag.count));
      if (!fits && width === 1) return null;
      if (!fits || size > 2 * SLAB_SIZE) width = Math.ceil(width / 2);
      else if (size < SLAB_SIZE / 2) width *= 2;
      if (!fits) continue;
      from = to;

      sieve(leftBag, rightBag, low, high);
      this.budget.spend(250 * (leftBag.count + rightBag.count));
      const rights = rightBag.ascendingOrder();
      let first = rights.length;
      for (const i of leftBag.ascendingOrder()) {
        const leftSum = leftBag.sums[i]!;
        while (first > 0 && leftSum + rightBag.sums[rights[first - 1]!]! >= low) first--;
        for (let at = first; at < rights.length; at++) {
          const sum = leftSum + rightBag.sums[rights[at]!]!;
          if (sum > high) break;
          if (++pairs > 4 * maxSubsets || found.length === maxSubsets) return null;
          this.budget.spend(500);
          const smaller = right.itemsOf(rightBag, rights[at]!).map((item) => this.#cut + item);
          const jobs = left.itemsOf(leftBag, i).concat(smaller);
          if (this.#takesFirstCopies(jobs)) found.push({ jobs, sum });
        }
      }
    }
    return found;
  }

  /** Subsets that differ only in which of some equal jobs they take are one. */
  #takesFirstCopies(jobs: readonly number[]): boolean {
    const { sizes } = this.jobs;
    return jobs.every((job, i) => job === 0 || jobs[i - 1] === job - 1 || sizes[job] !== sizes[job - 1]);
  }
}
