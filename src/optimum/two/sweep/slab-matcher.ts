import { bitLength, ceilDiv, floorDiv, max, min, sum } from '../../../scheduling/integers.js';
import type { Budget } from '../../budget.js';
import type { Problem } from '../search-state.js';
import { Bag } from './bag.js';
import { chooseCut } from './cut.js';
import { type Direction, Half } from './half.js';
import { sieve } from './sieve.js';

/** Confirming a pair in bigint costs about as much as listing this many sums. */
const CONFIRMATION_COST = 256;
const WORK_PER_EFFORT = 12;
const WORK_PER_SLAB = 5000;
const WORK_PER_SURVIVOR = 250;
const WORK_TO_START = 30_000;

/**
 * Finds the pairs of a left and a right sum that beat the best schedule. The search runs in doubles:
 * sizes lose low bits until their total fits 52, the window widens by all that was lost, and each
 * pair is confirmed in bigint.
 */
export class Meeting {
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
  #paidEffort = 0;
  readonly #order: number[];
  readonly #cut: number;
  readonly #unit: bigint;
  readonly #lost: bigint;
  readonly #leftBag: Bag;
  readonly #rightBag: Bag;

  constructor(
    private readonly problem: Problem,
    private readonly budget: Budget,
  ) {
    budget.spend(WORK_TO_START);
    const { sizes } = problem;
    this.#unit = 1n << BigInt(Math.max(0, bitLength(sum(sizes)) - 52));
    this.#lost = sum(sizes.map((size) => size % this.#unit));
    const coarse = sizes.map((size) => Number(size / this.#unit));
    this.#order = sizes.map((_, item) => item).sort((a, b) => coarse[b]! - coarse[a]!);
    const descending = this.#order.map((item) => coarse[item]!);
    this.#cut = chooseCut(descending, Number(problem.goal.aim / this.#unit));
    this.left = new Half(descending.slice(0, this.#cut), this.#lost === 0n, budget);
    this.right = new Half(descending.slice(this.#cut), this.#lost === 0n, budget);
    this.slabSize = Math.max(2 ** 15, 4 * this.left.rowCount, 4 * this.right.rowCount);
    this.#leftBag = new Bag(Math.min(4 * this.slabSize, this.left.sumCount));
    this.#rightBag = new Bag(Math.min(4 * this.slabSize, this.right.sumCount));
    this.#updateWindow();
  }

  /** Tries the left sums in [from, to). Returns how many sums that took, or Infinity if some did not fit. */
  searchSlab(from: number, to: number, direction: Direction): number {
    this.budget.spend(WORK_PER_EFFORT * (this.effort - this.#paidEffort) + WORK_PER_SLAB);
    this.#paidEffort = this.effort;
    const [leftBag, rightBag] = [this.#leftBag, this.#rightBag];
    this.effort += this.left.rowCount;
    const leftFits = this.left.collect(from, to, direction, leftBag);
    if (leftBag.count === 0) return 0;
    const opposite = direction > 0 ? -1 : 1;
    const rightFits = this.right.collect(this.low - to + 1, this.high - from + 1, opposite, rightBag);
    const size = Math.max(leftBag.count, rightBag.count);
    this.effort += leftBag.count + rightBag.count;

    sieve(leftBag, rightBag, this.low, this.high);
    this.budget.spend(WORK_PER_SURVIVOR * (leftBag.count + rightBag.count));
    this.#matchSurvivors();
    return leftFits && rightFits ? size : Infinity;
  }

  /** Pairs each left sum with the right ones, nearest to the aim first, so that few offers are made. */
  #matchSurvivors(): void {
    const [leftSums, rightSums] = [this.#leftBag.sums, this.#rightBag.sums];
    const rights = this.#rightBag.ascendingOrder();
    const effortLimit = this.effort + 32 * this.slabSize;
    const aim = Number(this.problem.goal.aim / this.#unit);
    let pivot = rights.length;
    for (const left of this.#leftBag.ascendingOrder()) {
      const leftSum = leftSums[left]!;
      while (pivot > 0 && leftSum + rightSums[rights[pivot - 1]!]! > aim) pivot--;
      for (const step of [-1, 1]) {
        for (let at = step > 0 ? pivot : pivot - 1; at >= 0 && at < rights.length; at += step) {
          const pairSum = leftSum + rightSums[rights[at]!]!;
          if (step > 0 ? pairSum > this.high : pairSum < this.low) break;
          this.#confirm(left, rights[at]!);
          // Sizes that differ only in the lost bits flood the window. Give up on a proof, not on time.
          this.skippedPairs ||= this.effort > effortLimit;
          if (this.skippedPairs || this.problem.goal.settled) return;
        }
      }
    }
  }

  #confirm(left: number, right: number): void {
    const { sizes, goal } = this.problem;
    const items = [
      ...this.left.itemsOf(this.#leftBag, left).map((position) => this.#order[position]!),
      ...this.right.itemsOf(this.#rightBag, right).map((position) => this.#order[this.#cut + position]!),
    ];
    const exactSum = sum(items.map((item) => sizes[item]!));
    this.effort += CONFIRMATION_COST;
    if (exactSum < goal.low || exactSum > goal.high) return;
    goal.offer(exactSum, () => Uint8Array.from(sizes, (_, item) => Number(items.includes(item))));
    this.#updateWindow();
  }

  #updateWindow(): void {
    const { low, high } = this.problem.goal;
    this.low = Number(max(0n, ceilDiv(low - this.#lost, this.#unit)));
    this.high = Number(min(BigInt(this.left.total + this.right.total), floorDiv(high, this.#unit)));
  }
}
