// Solves the knapsack problems of pricing.ts: which jobs have the highest total gain, among those whose total weight
// fits in a given room? A kind is a set of jobs of equal size, and kinds are numbered from the largest. A machine's
// target is a capacity that it must stay within, or for max-min a demand that it must reach. For max-min, `sign` is −1
// and weights, gains and rooms are negated, so that "fits" means "weighs at most" under both objectives.
//
// The method is Nemhauser and Ullmann's dynamic program. A state is the (weight, gain) of a set of jobs, and is kept
// only if no other set is as light and gains as much. For each kind, the table has the list of states that use that
// kind and smaller jobs, in ascending order of both weight and gain. One table therefore answers for every room, by
// binary search. Gains are integers, so the answers are exact. A list is no longer than the range of the gains or
// that of the weights, whichever is smaller.
import type { Budget } from '../../budget.js';
import type { PackingInstance } from '../packing-instance.js';

export class Knapsack {
  // The states of all lists, one list after another. The list of kind k is at [#starts[k], #ends[k]).
  #weights = new Float64Array(1024);
  #gains = new Float64Array(1024);
  #starts = new Int32Array(0);
  #ends = new Int32Array(0);
  #size = 0;

  constructor(private readonly budget: Budget) {}

  /**
   * Builds the table for the jobs in `counts`. Returns false if it could need more than `maxStates` states. Kind 0
   * gets no list, since callers choose a pattern's largest job themselves and look up only the kinds after it.
   */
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
    // After the kinds, `counts` and `amounts` list the groups of machines and their targets, largest first.
    const firstGroup = counts.findIndex((count, row) => row >= kindCount && count > 0);
    const largestTarget = sign * amounts[firstGroup]!;
    for (let kind = kindCount - 1, start = 0; kind > 0; kind--) {
      // A machine already holds a larger job when this kind is looked up, so at most this much of its target remains.
      const reach = Math.max(0, largestTarget - sign * amounts[kind - 1]!);
      const size = sign * amounts[kind]!;
      // Under a capacity a job must fit and gain something. A demand that is not yet met may need any job.
      const isUseful = sign > 0 ? gains[kind]! > 0 && size <= reach : reach > 0;
      let copies = isUseful ? Math.min(counts[kind]!, Math.ceil((reach + 1) / size)) : 0;
      // Add the copies in bundles of 1, 2, 4, … and a remainder. Any number of copies is a sum of such bundles.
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

  /** The highest gain of a set of jobs, of `kind` and smaller, that weighs at most `room`. −∞ if no set does. */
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

  /**
   * Appends a new list: the merge of the last list, which starts at `from`, with a copy of it in which every state
   * also has the item. Returns where the new list starts.
   */
  #addItem(from: number, weight: number, gain: number, limit: number, sign: number): number {
    const start = this.#size;
    this.budget.spend(50 + 9 * (start - from));
    const [weights, gains] = [this.#weights, this.#gains];
    // No lookup goes beyond `limit`. So a set that exceeds the capacity is dropped, and for max-min all sets that
    // already meet the demand count as one state.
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
