import type { Budget } from '../../budget.js';
import type { PackingInstance } from '../packing-instance.js';

/**
 * For each kind, the sets of it and smaller jobs that no other set beats in both weight and gain
 * (Nemhauser and Ullmann). One table answers for every capacity. Gains are whole numbers, so it is
 * exact, and it grows with the range of the gains or of the weights, whichever is less.
 */
export class Knapsack {
  #weights = new Float64Array(1024);
  #gains = new Float64Array(1024);
  #starts = new Int32Array(0);
  #ends = new Int32Array(0);
  #size = 0;

  constructor(private readonly budget: Budget) {}

  /** Returns false if the table would have more than `most` states. */
  fill(
    { kindCount, amounts, sign }: PackingInstance,
    counts: Int32Array,
    gains: Float64Array,
    maxStates: number,
  ): boolean {
    this.#starts = new Int32Array(kindCount + 1);
    this.#ends = new Int32Array(kindCount + 1);
    this.#weights[0] = this.#gains[0] = 0;
    this.#size = this.#ends[kindCount] = 1;
    const largestTarget = sign * amounts[counts.findIndex((count, row) => row >= kindCount && count > 0)]!;
    for (let kind = kindCount - 1, start = 0; kind > 0; kind--) {
      // A machine has taken a larger job before it asks about this kind.
      const reach = Math.max(0, largestTarget - sign * amounts[kind - 1]!);
      const size = sign * amounts[kind]!;
      const isUseful = sign > 0 ? gains[kind]! > 0 && size <= reach : reach > 0;
      let copies = isUseful ? Math.min(counts[kind]!, Math.ceil((reach + 1) / size)) : 0;
      // Bundles of 1, 2, 4, … and a rest make every count.
      for (let bundle = 1; copies > 0; copies -= bundle, bundle = Math.min(2 * bundle, copies)) {
        const end = this.#size;
        const needed = end + 2 * (end - start);
        if (needed > maxStates) return false;
        if (needed > this.#weights.length) this.#grow(Math.min(maxStates, 4 * needed));
        start = this.#addItem(start, bundle * amounts[kind]!, bundle * gains[kind]!, sign * reach, sign);
      }
      this.#starts[kind] = start;
      this.#ends[kind] = this.#size;
    }
    return true;
  }

  /** The greatest gain of jobs from `kind` on that weigh at most `room`; −∞ if there are none. */
  best(kind: number, room: number): number {
    const weights = this.#weights;
    const start = this.#starts[kind]!;
    let [low, high] = [start, this.#ends[kind]!];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (weights[middle]! > room) high = middle;
      else low = middle + 1;
    }
    return low === start ? -Infinity : this.#gains[low - 1]!;
  }

  /** Appends the merge of the last list with its copy that has the item, and returns where that starts. */
  #addItem(from: number, weight: number, gain: number, limit: number, sign: number): number {
    const start = this.#size;
    this.budget.spend(50 + 9 * (start - from));
    const [weights, gains] = [this.#weights, this.#gains];
    // Nobody asks beyond the limit: above it for capacities, or below it for demands.
    const [lowest, highest] = sign > 0 ? [-Infinity, limit] : [limit, Infinity];
    let end = start;
    let lastWeight = NaN;
    let lastGain = -Infinity;
    for (let without = from, including = from; without < start || including < start;) {
      const plain = without < start ? weights[without]! : Infinity;
      const added = including < start ? weights[including]! + weight : Infinity;
      let nextWeight = plain <= added ? plain : added;
      const nextGain = plain <= added ? gains[without++]! : gains[including++]! + gain;
      if (nextWeight > highest) break;
      if (nextGain <= lastGain) continue;
      if (nextWeight < lowest) nextWeight = lowest;
      if (nextWeight === lastWeight) end--;
      weights[end] = lastWeight = nextWeight;
      gains[end++] = lastGain = nextGain;
    }
    this.#size = end;
    return start;
  }

  #grow(length: number): void {
    const [weights, gains] = [new Float64Array(length), new Float64Array(length)];
    weights.set(this.#weights);
    gains.set(this.#gains);
    [this.#weights, this.#gains] = [weights, gains];
  }
}
