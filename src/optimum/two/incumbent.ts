import { ceilDiv, floorDiv, max, min } from '../../scheduling/integers.js';
import type { TwoMachines } from '../../scheduling/paper/two-machines.js';
import type { SearchState, Subset } from './search-state.js';

/**
 * The best schedule so far and the proved bound. A subset is the slow machine's jobs. The value gets
 * worse on both sides of the perfect split, so the better sums form one interval around it.
 */
export class Incumbent implements SearchState {
  nearestBelow: bigint;
  nearestAbove: bigint;
  slowWork = 0n;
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

  get low(): bigint {
    return this.#low <= this.nearestBelow ? this.#low : this.nearestAbove;
  }

  get high(): bigint {
    return this.nearestAbove <= this.#high ? this.#high : this.nearestBelow;
  }

  get isSolved(): boolean {
    return this.#low > this.nearestBelow && this.nearestAbove > this.#high;
  }

  /** Also the bound: no schedule is better than one with this much work on the slow machine. */
  get target(): bigint {
    if (this.isSolved) return this.slowWork;
    const [nearestBelow, nearestAbove] = [this.#valueAt(this.nearestBelow), this.#valueAt(this.nearestAbove)];
    return (this.two.objective === 'min-max' ? nearestAbove < nearestBelow : nearestAbove > nearestBelow)
      ? this.nearestAbove
      : this.nearestBelow;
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

  /** In ticks. */
  #valueAt(slowWork: bigint): bigint {
    const { objective, ticksPerUnit } = this.two;
    return (objective === 'min-max' ? max : min)(
      slowWork * ticksPerUnit.slow,
      (this.total - slowWork) * ticksPerUnit.fast,
    );
  }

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
