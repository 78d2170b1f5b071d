// The inner step of the meet-in-the-middle search in sweep.ts. The items are cut into a left and a right half. Given
// a slab, which is a narrow range of the left half's subset sums, this step lists those sums and the right sums that
// could go with them, and offers the pairs that beat the best schedule so far.
//
// For speed, the search runs in doubles. Sizes are divided by a power of two, `unit`, and rounded down, so that their
// total fits in 52 bits and all sums are exact. If rounding takes `roundingLoss` off all the sizes together, then
//
//   unit · rounded sum  ≤  true sum  ≤  unit · rounded sum + roundingLoss
//
// for every subset. The window of rounded sums to look for is widened by that loss, so no better subset is missed,
// and each pair in the window is confirmed with the true sizes in bigint.
import { bitLength, ceilDiv, floorDiv, max, min, sum } from '../../../scheduling/integers.js';
import type { Budget } from '../../budget.js';
import type { SubsetSumProblem } from '../search-state.js';
import { Slab } from './slab.js';
import { chooseCut } from './cut.js';
import { type Direction, HalfSums } from './half-sums.js';
import { sieve } from './sieve.js';

/** The cost of confirming a pair in bigint, in listed sums. Raising it makes a search give up on near-ties sooner. */
const EFFORT_PER_CONFIRMATION = 256;

// Work units (see budget.ts) charged for each unit of effort, each slab, each sum that survives the filter, and the
// set-up. Raising any of them uses up a work budget sooner.
const WORK_PER_EFFORT = 12;
const WORK_PER_SLAB = 5000;
const WORK_PER_SURVIVOR = 250;
const WORK_TO_START = 30_000;

export class SlabMatcher {
  /** The left half has the larger items, and the right half the smaller ones. */
  readonly left: HalfSums;
  readonly right: HalfSums;
  /** How many sums a slab should hold: enough to be worth a visit to every row, and few enough to fit the cache. */
  readonly slabSize: number;
  /** The window: a subset can beat the best schedule only if its rounded sum is in [low, high]. */
  low = 0;
  high = 0;
  /** The cost of the search so far, where listing one sum costs 1. */
  effort = 0;
  /** Whether some pairs in the window were never checked. If so, the search proves nothing. */
  skippedPairs = false;
  #chargedEffort = 0;
  /** The indices of the items, largest first. The first `#leftCount` of them are the left half. */
  readonly #order: number[];
  readonly #leftCount: number;
  readonly #unit: bigint;
  readonly #roundingLoss: bigint;
  readonly #leftSlab: Slab;
  readonly #rightSlab: Slab;

  constructor(
    private readonly problem: SubsetSumProblem,
    private readonly budget: Budget,
  ) {
    budget.spend(WORK_TO_START);
    const { sizes } = problem;
    this.#unit = 1n << BigInt(Math.max(0, bitLength(sum(sizes)) - 52));
    this.#roundingLoss = sum(sizes.map((size) => size % this.#unit));
    const rounded = sizes.map((size) => Number(size / this.#unit));
    this.#order = sizes.map((_, item) => item).sort((a, b) => rounded[b]! - rounded[a]!);
    const descending = this.#order.map((item) => rounded[item]!);
    this.#leftCount = chooseCut(descending, Number(problem.state.target / this.#unit));
    this.left = new HalfSums(descending.slice(0, this.#leftCount), this.#roundingLoss === 0n, budget);
    this.right = new HalfSums(descending.slice(this.#leftCount), this.#roundingLoss === 0n, budget);
    this.slabSize = Math.max(2 ** 15, 4 * this.left.rowCount, 4 * this.right.rowCount);
    this.#leftSlab = new Slab(Math.min(4 * this.slabSize, this.left.sumCount));
    this.#rightSlab = new Slab(Math.min(4 * this.slabSize, this.right.sumCount));
    this.#updateWindow();
  }

  /**
   * Searches the pairs whose left sum is in [from, to). Returns the number of sums listed on the fuller side, or
   * Infinity if a buffer overflowed, in which case the range has been searched only in part.
   */
  searchSlab(from: number, to: number, direction: Direction): number {
    this.budget.spend(WORK_PER_EFFORT * (this.effort - this.#chargedEffort) + WORK_PER_SLAB);
    this.#chargedEffort = this.effort;
    const [leftSlab, rightSlab] = [this.#leftSlab, this.#rightSlab];
    this.effort += this.left.rowCount;
    const leftFits = this.left.collect(from, to, direction, leftSlab);
    if (leftSlab.count === 0) return 0;
    const opposite = direction > 0 ? -1 : 1;
    const rightFits = this.right.collect(this.low - to + 1, this.high - from + 1, opposite, rightSlab);
    const size = Math.max(leftSlab.count, rightSlab.count);
    this.effort += leftSlab.count + rightSlab.count;

    sieve(leftSlab, rightSlab, this.low, this.high);
    this.budget.spend(WORK_PER_SURVIVOR * (leftSlab.count + rightSlab.count));
    this.#matchSurvivors();
    return leftFits && rightFits ? size : Infinity;
  }

  /**
   * Pairs up the sums that survived the filter. For each left sum, it tries the right sums outwards from the target,
   * so that the best pairs come first and shrink the window for the rest.
   */
  #matchSurvivors(): void {
    const [leftSums, rightSums] = [this.#leftSlab.sums, this.#rightSlab.sums];
    const rights = this.#rightSlab.ascendingOrder();
    const effortLimit = this.effort + 32 * this.slabSize;
    const target = Number(this.problem.state.target / this.#unit);
    let pivot = rights.length;
    for (const left of this.#leftSlab.ascendingOrder()) {
      const leftSum = leftSums[left]!;
      // `pivot` is the first right sum that takes the total above the target.
      while (pivot > 0 && leftSum + rightSums[rights[pivot - 1]!]! > target) pivot--;
      for (const step of [-1, 1]) {
        for (let at = step > 0 ? pivot : pivot - 1; at >= 0 && at < rights.length; at += step) {
          const pairSum = leftSum + rightSums[rights[at]!]!;
          if (step > 0 ? pairSum > this.high : pairSum < this.low) break;
          this.#confirm(left, rights[at]!);
          // Sizes that differ only in the bits lost to rounding can put a huge number of pairs in the window. If
          // there are too many of these near-ties, skip them, and stop claiming that the search is complete.
          this.skippedPairs ||= this.effort > effortLimit;
          if (this.skippedPairs || this.problem.state.isSolved) return;
        }
      }
    }
  }

  /** Computes the true sum of a pair, and offers the subset if it beats the best schedule. */
  #confirm(left: number, right: number): void {
    const { sizes, state } = this.problem;
    const items = [
      ...this.left.itemsOf(this.#leftSlab, left).map((position) => this.#order[position]!),
      ...this.right
        .itemsOf(this.#rightSlab, right)
        .map((position) => this.#order[this.#leftCount + position]!),
    ];
    const exactSum = sum(items.map((item) => sizes[item]!));
    this.effort += EFFORT_PER_CONFIRMATION;
    if (exactSum < state.low || exactSum > state.high) return;
    state.offer(exactSum, () => Uint8Array.from(sizes, (_, item) => Number(items.includes(item))));
    this.#updateWindow();
  }

  #updateWindow(): void {
    const { low, high } = this.problem.state;
    this.low = Number(max(0n, ceilDiv(low - this.#roundingLoss, this.#unit)));
    this.high = Number(min(BigInt(this.left.total + this.right.total), floorDiv(high, this.#unit)));
  }
}
