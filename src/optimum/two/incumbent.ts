import { ceilDiv, floorDiv, max, min } from '../../scheduling/integers.js';
import type { TwoMachines } from '../../scheduling/paper/two-machines.js';
import type { Goal, Subset } from './search-state.js';

/**
 * The best schedule so far and the proved bound. A subset is the slow machine's jobs. The value gets
 * worse on both sides of the perfect split, so the better sums form one interval around it.
 */
export class Incumbent implements Goal {
  below: bigint;
  above: bigint;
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
    this.below = floorDiv(total * fast, slow + fast);
    this.above = ceilDiv(total * fast, slow + fast);
    this.#subset = () => new Uint8Array(count);
    this.#findBetterSums();
  }

  get low(): bigint {
    return this.#low <= this.below ? this.#low : this.above;
  }

  get high(): bigint {
    return this.above <= this.#high ? this.#high : this.below;
  }

  get settled(): boolean {
    return this.#low > this.below && this.above > this.#high;
  }

  /** Also the bound: no schedule is better than one with this much work on the slow machine. */
  get aim(): bigint {
    if (this.settled) return this.slowWork;
    const [below, above] = [this.#valueAt(this.below), this.#valueAt(this.above)];
    return (this.two.objective === 'min-max' ? above < below : above > below) ? this.above : this.below;
  }

  subset(): Subset {
    return this.#subset();
  }

  offer(sum: bigint, subset: () => Subset): void {
    if (sum < this.#low || sum > this.#high) return;
    this.slowWork = sum;
    this.#subset = subset;
    this.#findBetterSums();
  }

  narrow(below: bigint | null, above: bigint | null): void {
    this.below = min(this.below, below ?? -1n);
    this.above = max(this.above, above ?? this.total + 1n);
  }

  /** In ticks. */
  #valueAt(slowWork: bigint): bigint {
    const { objective, ticksPerUnit } = this.two;
    return (objective === 'min-max' ? max : min)(
      slowWork * ticksPerUnit.slow,
      (this.total - slowWork) * ticksPerUnit.fast,
    );
  }

  #findBetterSums(): void {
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
