import { bitLength, ceilDiv, floorDiv, max, min, sum } from '../../../scheduling/integers.js';
import type { Budget } from '../../budget.js';
import type { SubsetSumProblem } from '../search-state.js';
import { Bag } from './bag.js';
import { chooseCut } from './cut.js';
import { type Direction, Half } from './half.js';
import { sieve } from './sieve.js';

/** Confirming a pair in bigint costs about as much as listing this many sums. */
const EFFORT_PER_CONFIRMATION = 256;
const WORK_PER_EFFORT = 12;
const WORK_PER_SLAB = 5000;
const WORK_PER_SURVIVOR = 250;
const WORK_TO_START = 30_000;

/**
 * Finds the pairs of a left and a right sum that beat the best schedule. The search runs in doubles:
 * sizes lose low bits until their total fits 52, the window widens by all that was lost, and each
 * pair is confirmed in bigint.
 */
export class SlabMatcher {
  /** The larger items, and the smaller ones. */
  readonly left: Half;
  readonly right: Half;
  /** The number of sums a slab should hold: enough to pay for a visit to each row, few enough for the cache. */
  readonly slabSize: number;
  /** The rounded sums that might be better. */
  low = 0;
  high = 0;
  effort = 0;
  /** Whether some candidates went unconfirmed, which rules out a proof. */
  skippedPairs = false;
  #chargedEffort = 0;
  readonly #order: number[];
  readonly #leftCount: number;
  readonly #unit: bigint;
  readonly #roundingLoss: bigint;
  readonly #leftSlab: Bag;
  readonly #rightSlab: Bag;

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
    this.left = new Half(descending.slice(0, this.#leftCount), this.#roundingLoss === 0n, budget);
    this.right = new Half(descending.slice(this.#leftCount), this.#roundingLoss === 0n, budget);
    this.slabSize = Math.max(2 ** 15, 4 * this.left.rowCount, 4 * this.right.rowCount);
    this.#leftSlab = new Bag(Math.min(4 * this.slabSize, this.left.sumCount));
    this.#rightSlab = new Bag(Math.min(4 * this.slabSize, this.right.sumCount));
    this.#updateWindow();
  }

  /** Tries the left sums in [from, to). Returns how many sums that took, or Infinity if some did not fit. */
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

  /** Pairs each left sum with the right ones, nearest to the aim first, so that few offers are made. */
  #matchSurvivors(): void {
    const [leftSums, rightSums] = [this.#leftSlab.sums, this.#rightSlab.sums];
    const rights = this.#rightSlab.ascendingOrder();
    const effortLimit = this.effort + 32 * this.slabSize;
    const target = Number(this.problem.state.target / this.#unit);
    let pivot = rights.length;
    for (const left of this.#leftSlab.ascendingOrder()) {
      const leftSum = leftSums[left]!;
      while (pivot > 0 && leftSum + rightSums[rights[pivot - 1]!]! > target) pivot--;
      for (const step of [-1, 1]) {
        for (let at = step > 0 ? pivot : pivot - 1; at >= 0 && at < rights.length; at += step) {
          const pairSum = leftSum + rightSums[rights[at]!]!;
          if (step > 0 ? pairSum > this.high : pairSum < this.low) break;
          this.#confirm(left, rights[at]!);
          // Sizes that differ only in the lost bits flood the window. Give up on a proof, not on time.
          this.skippedPairs ||= this.effort > effortLimit;
          if (this.skippedPairs || this.problem.state.isSolved) return;
        }
      }
    }
  }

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
