// The incumbent of a two-machine search: the best schedule found so far, together with the bound proved so far.
//
// A schedule is the subset of jobs on the slow machine. If that subset sums to x, the two loads are
//
//   x · ticksPerUnit.slow    and    (total − x) · ticksPerUnit.fast
//
// where a tick is a unit of time that makes every load a whole number. The schedule's value is the larger load for
// min-max, and the smaller load for max-min. It is best at the perfect split, where the loads are equal, and gets
// worse on either side, so the sums that beat the incumbent form one interval. search-state.ts describes how the
// methods shrink that interval.
import { ceilDiv, floorDiv, max, min } from '../../scheduling/integers.js';
import type { TwoMachines } from '../../scheduling/paper/two-machines.js';
import type { SearchState, Subset } from './search-state.js';

export class Incumbent implements SearchState {
  nearestBelow: bigint;
  nearestAbove: bigint;
  /** The sum of the best subset so far. The search starts with every job on the fast machine. */
  slowWork = 0n;
  /** The sums in [#low, #high] give a strictly better value than `slowWork`. Some may have been ruled out. */
  #low = 0n;
  #high = 0n;
  #subset: () => Subset;

  constructor(
    private readonly two: TwoMachines,
    private readonly total: bigint,
    count: number,
  ) {
    const { slow, fast } = two.ticksPerUnit;
    this.nearestBelow = floorDiv(total * fast, slow + fast);
    this.nearestAbove = ceilDiv(total * fast, slow + fast);
    this.#subset = () => new Uint8Array(count);
    this.#updateBetterSums();
  }

  /** If no better sum is left below the perfect split, the candidates start at `nearestAbove`. */
  get low(): bigint {
    return this.#low <= this.nearestBelow ? this.#low : this.nearestAbove;
  }

  /** If no better sum is left above the perfect split, the candidates end at `nearestBelow`. */
  get high(): bigint {
    return this.nearestAbove <= this.#high ? this.#high : this.nearestBelow;
  }

  get isSolved(): boolean {
    return this.#low > this.nearestBelow && this.nearestAbove > this.#high;
  }

  /** The target is also the proved bound: no schedule beats one with this much work on the slow machine. */
  get target(): bigint {
    if (this.isSolved) return this.slowWork;
    const valueBelow = this.#valueAt(this.nearestBelow);
    const valueAbove = this.#valueAt(this.nearestAbove);
    const isAboveBetter =
      this.two.objective === 'min-max' ? valueAbove < valueBelow : valueAbove > valueBelow;
    return isAboveBetter ? this.nearestAbove : this.nearestBelow;
  }

  subset(): Subset {
    return this.#subset();
  }

  offer(sum: bigint, subset: () => Subset): void {
    if (sum < this.#low || sum > this.#high) return;
    this.slowWork = sum;
    this.#subset = subset;
    this.#updateBetterSums();
  }

  ruleOutBetween(nearestBelow: bigint | null, nearestAbove: bigint | null): void {
    this.nearestBelow = min(this.nearestBelow, nearestBelow ?? -1n);
    this.nearestAbove = max(this.nearestAbove, nearestAbove ?? this.total + 1n);
  }

  /** The value, in ticks, of a schedule with this much work on the slow machine. */
  #valueAt(slowWork: bigint): bigint {
    const { objective, ticksPerUnit } = this.two;
    return (objective === 'min-max' ? max : min)(
      slowWork * ticksPerUnit.slow,
      (this.total - slowWork) * ticksPerUnit.fast,
    );
  }

  /** A better schedule has both loads below the current value for min-max, and both above it for max-min. */
  #updateBetterSums(): void {
    const { slow, fast } = this.two.ticksPerUnit;
    const value = this.#valueAt(this.slowWork);
    if (this.two.objective === 'min-max') {
      this.#low = this.total - floorDiv(value - 1n, fast);
      this.#high = floorDiv(value - 1n, slow);
    } else {
      this.#low = value / slow + 1n;
      this.#high = this.total - value / fast - 1n;
    }
  }
}
