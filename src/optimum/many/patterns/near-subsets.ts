// Lists all subsets of the jobs whose total size lies in a narrow window [low, high]. iterative-weakening.ts uses it
// to find the sets of jobs that come near a machine's target, which is the most or the least work that it may get.
//
// The method is meet in the middle, built from the parts of the two-machine solver in ../../two/sweep/. The jobs are
// cut into a left and a right half. The left half's subset sums are visited in slabs, which are ranges small enough
// for the processor's cache. For each slab, the right half's sums that could complete them are collected, a sieve
// drops most sums that have no partner, and the rest are sorted and paired.
import { bitLength } from '../../../scheduling/integers.js';
import type { Budget } from '../../budget.js';
import type { SortedSizes } from '../../sorted-sizes.js';
import { Slab } from '../../two/sweep/slab.js';
import { chooseCut } from '../../two/sweep/cut.js';
import { HalfSums } from '../../two/sweep/half-sums.js';
import { sieve } from '../../two/sweep/sieve.js';
import type { Steps } from '../interleaving.js';

/** The intended number of sums in a slab. Raising it means fewer slabs, but they may outgrow the cache. */
const SLAB_SIZE = 1 << 15;

export interface Subset {
  /** The indices of the jobs, in ascending order. */
  jobs: number[];
  /** The sum of the rounded sizes. */
  sum: number;
}

export class NearSubsets {
  /** Sizes are divided by this and rounded down, so that their sums are exact in doubles. */
  readonly unit: bigint;
  readonly #cut: number;
  readonly #left: HalfSums;
  readonly #right: HalfSums;
  readonly #leftSlab: Slab;
  readonly #rightSlab: Slab;

  /** `typical` is a sum near which the windows will lie. It only guides where the jobs are cut into halves. */
  constructor(
    private readonly jobs: SortedSizes,
    typical: bigint,
    private readonly budget: Budget,
  ) {
    budget.spend(50_000);
    this.unit = 1n << BigInt(Math.max(0, bitLength(jobs.total) - 52));
    const sizes = jobs.sizes.map((size) => Number(size / this.unit));
    this.#cut = chooseCut(sizes, Number(typical / this.unit));
    this.#left = new HalfSums(sizes.slice(0, this.#cut), false, budget);
    this.#right = new HalfSums(sizes.slice(this.#cut), false, budget);
    this.#leftSlab = new Slab(Math.min(4 * SLAB_SIZE, this.#left.sumCount));
    this.#rightSlab = new Slab(Math.min(4 * SLAB_SIZE, this.#right.sumCount));
  }

  /** Estimates the distance between neighbouring subset sums where they are densest, by a normal approximation. */
  get spacing(): number {
    const [left, right] = [this.#left, this.#right];
    return Math.sqrt(2 * Math.PI * (left.variance + right.variance)) / (left.sumCount * right.sumCount);
  }

  /** Returns every subset with a rounded sum in [low, high], or null if there are too many for `maxSubsets`. */
  *between(low: number, high: number, maxSubsets: number): Steps<Subset[] | null> {
    const [left, right, leftSlab, rightSlab] = [this.#left, this.#right, this.#leftSlab, this.#rightSlab];
    const found: Subset[] = [];
    const end = Math.min(left.total, high) + 1;
    let width = Math.ceil((left.total * SLAB_SIZE) / left.sumCount) || 1;
    let pairs = 0;
    for (let from = Math.max(0, low - right.total); from < end;) {
      yield;
      const to = Math.min(end, from + width);
      const fits =
        left.collect(from, to, 1, leftSlab) && right.collect(low - to + 1, high - from + 1, -1, rightSlab);
      const size = Math.max(leftSlab.count, rightSlab.count);
      this.budget.spend(3000 + 12 * (left.rowCount + right.rowCount + leftSlab.count + rightSlab.count));
      // Adapt the slab's width to the density of the sums. A slab that did not fit is tried again at half the width.
      if (!fits && width === 1) return null;
      if (!fits || size > 2 * SLAB_SIZE) width = Math.ceil(width / 2);
      else if (size < SLAB_SIZE / 2) width *= 2;
      if (!fits) continue;
      from = to;

      sieve(leftSlab, rightSlab, low, high);
      this.budget.spend(250 * (leftSlab.count + rightSlab.count));
      const rights = rightSlab.ascendingOrder();
      let first = rights.length;
      for (const i of leftSlab.ascendingOrder()) {
        const leftSum = leftSlab.sums[i]!;
        while (first > 0 && leftSum + rightSlab.sums[rights[first - 1]!]! >= low) first--;
        for (let at = first; at < rights.length; at++) {
          const sum = leftSum + rightSlab.sums[rights[at]!]!;
          if (sum > high) break;
          if (++pairs > 4 * maxSubsets || found.length === maxSubsets) return null;
          this.budget.spend(500);
          const smaller = right.itemsOf(rightSlab, rights[at]!).map((item) => this.#cut + item);
          const jobs = left.itemsOf(leftSlab, i).concat(smaller);
          if (this.#takesFirstCopies(jobs)) found.push({ jobs, sum });
        }
      }
    }
    return found;
  }

  /**
   * Subsets that differ only in which of several equal jobs they take are duplicates. This accepts just the one that
   * takes the earliest of those jobs.
   */
  #takesFirstCopies(jobs: readonly number[]): boolean {
    const { sizes } = this.jobs;
    return jobs.every((job, i) => job === 0 || jobs[i - 1] === job - 1 || sizes[job] !== sizes[job - 1]);
  }
}
