import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import type { PackingInstance, Pattern } from '../packing-instance.js';
import { Knapsack } from './knapsack.js';

const WORK_PER_LOOKUP = 40;
const FINE_PRICE_RANGE = 1 << 30;
const COARSE_PRICE_RANGE = 1 << 18;
const MIN_PRICE_RANGE = 1 << 6;
const DEFAULT_STATES = 1 << 19;
/** Two doubles a state make this 64 MB. */
const MAX_STATES = 1 << 22;

/** Rounds duals to whole prices, as finely as the knapsack's table allows. */
export class Pricer {
  readonly #table: Knapsack;
  /** For each limit on the table, the highest price that it has allowed so far. */
  readonly #priceRange = { [DEFAULT_STATES]: FINE_PRICE_RANGE, [MAX_STATES]: FINE_PRICE_RANGE };

  constructor(private readonly budget: Budget) {
    this.#table = new Knapsack(budget);
  }

  /** Whether a larger table would allow finer prices. */
  get isCoarse(): boolean {
    return this.#priceRange[DEFAULT_STATES]! < FINE_PRICE_RANGE;
  }

  /** For what `counts` leaves of the jobs and machines. Null if even the coarsest prices overflow the table. */
  price(
    instance: PackingInstance,
    counts: Int32Array,
    duals: Float64Array,
    useLargeTable: boolean,
  ): Prices | null {
    const states = useLargeTable ? MAX_STATES : DEFAULT_STATES;
    const activeDuals = duals.map((dual, row) => (counts[row]! > 0 && dual > 0 ? dual : 0));
    const dualRange = 1 + Math.max(...activeDuals);
    while (dualRange < Infinity && this.#priceRange[states]! >= MIN_PRICE_RANGE) {
      const scale = this.#priceRange[states]! / dualRange;
      const gains = activeDuals.map((dual) => instance.sign * Math.round(dual * scale));
      if (this.#table.fill(instance, counts, gains, states)) {
        return new Prices(instance, counts, gains, scale, this.#table, this.budget);
      }
      this.#priceRange[states] = Math.min(COARSE_PRICE_RANGE, this.#priceRange[states]! / 2);
    }
    return null;
  }
}

/**
 * Gives each kind of job a whole gain, and each group the most that one of its machines can gain. A schedule
 * gains what all the jobs do, so if the machines cannot, there is none. That holds for any gains at all,
 * and is worked out exactly. It is valid until its pricer is asked again.
 */
export class Prices {
  /** What the machines can gain beyond what they must. Below zero, it refutes the targets. */
  readonly margin: number;
  /** For each group and kind, the most to gain with that kind as the largest job. */
  readonly #bestGains: Float64Array;

  /** `values` has the gains that the table was filled with, and receives those of the groups. */
  constructor(
    readonly instance: PackingInstance,
    private readonly counts: Int32Array,
    readonly values: Float64Array,
    /** The gain that stands for a dual of 1. */
    readonly scale: number,
    readonly table: Knapsack,
    private readonly budget: Budget,
  ) {
    const { kindCount, rowCount, amounts } = instance;
    this.#bestGains = new Float64Array((rowCount - kindCount) * kindCount).fill(-Infinity);
    for (let group = kindCount; group < rowCount; group++) {
      if (counts[group] === 0) continue;
      let bestGain = amounts[group]! >= 0 ? 0 : -Infinity;
      for (let kind = 0; kind < kindCount; kind++) {
        if (counts[kind] === 0) continue;
        const gain = this.#bestWith(kind, amounts[group]!);
        this.#bestGains[(group - kindCount) * kindCount + kind] = gain;
        bestGain = Math.max(bestGain, gain);
      }
      values[group] = bestGain;
    }
    this.margin = instance.surplus(values, counts);
  }

  bestGainWith(group: number, largestKind: number): number {
    return this.#bestGains[(group - this.instance.kindCount) * this.instance.kindCount + largestKind]!;
  }

  /** A filling that gains `gainWith(group, leader)`, which must be finite. */
  bestPatternWith(group: number, largestKind: number): Pattern {
    const { amounts, kindCount } = this.instance;
    const { table, values } = this;
    const pattern: number[] = [];
    let room = amounts[group]!;
    let gain = this.bestGainWith(group, largestKind);
    for (let kind = largestKind; ;) {
      this.budget.spend(12 * WORK_PER_LOOKUP);
      do {
        this.budget.spend(WORK_PER_LOOKUP);
        pattern.push(kind);
        room -= amounts[kind]!;
        gain -= values[kind]!;
      } while (table.best(kind + 1, room) < gain);
      if (gain === 0 && room >= 0) return [...pattern, group];
      kind = firstIndex(kind + 2, kindCount + 1, (from) => table.best(from, room) < gain) - 1;
    }
  }

  /** The most to gain within `room` from one or more jobs of the kind, and any smaller ones. */
  #bestWith(kind: number, room: number): number {
    const { amounts, sign } = this.instance;
    let best = -Infinity;
    let copies = 1;
    for (; copies <= this.counts[kind]!; copies++) {
      const rest = room - copies * amounts[kind]!;
      if (sign > 0 && rest < 0) break;
      best = Math.max(best, copies * this.values[kind]! + this.table.best(kind + 1, rest));
      if (sign < 0 && rest >= 0) break;
    }
    this.budget.spend(copies * WORK_PER_LOOKUP);
    return best;
  }
}
