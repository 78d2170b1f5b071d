import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import type { Decision, Filling } from '../packing-instance.js';
import { Knapsack } from './knapsack.js';

const WORK_PER_LOOKUP = 40;
const FINEST_PRICE = 1 << 30;
const COARSE_PRICE = 1 << 18;
const COARSEST_PRICE = 1 << 6;
const USUAL_STATES = 1 << 19;
/** Two doubles a state make this 64 MB. */
const MAX_STATES = 1 << 22;

/** Rounds duals to whole prices, as finely as the knapsack's table allows. */
export class Pricer {
  readonly #table: Knapsack;
  /** For each limit on the table, the highest price that it has allowed so far. */
  readonly #highest = { [USUAL_STATES]: FINEST_PRICE, [MAX_STATES]: FINEST_PRICE };

  constructor(private readonly budget: Budget) {
    this.#table = new Knapsack(budget);
  }

  /** Whether a larger table would allow finer prices. */
  get isCoarse(): boolean {
    return this.#highest[USUAL_STATES]! < FINEST_PRICE;
  }

  /** For what `counts` leaves of the jobs and machines. Null if even the coarsest prices overflow the table. */
  price(decision: Decision, counts: Int32Array, duals: Float64Array, isThorough: boolean): Prices | null {
    const states = isThorough ? MAX_STATES : USUAL_STATES;
    const live = duals.map((dual, row) => (counts[row]! > 0 && dual > 0 ? dual : 0));
    const top = 1 + Math.max(...live);
    while (top < Infinity && this.#highest[states]! >= COARSEST_PRICE) {
      const scale = this.#highest[states]! / top;
      const gains = live.map((dual) => decision.sign * Math.round(dual * scale));
      if (this.#table.fill(decision, counts, gains, states)) {
        return new Prices(decision, counts, gains, scale, this.#table, this.budget);
      }
      this.#highest[states] = Math.min(COARSE_PRICE, this.#highest[states]! / 2);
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
  readonly #byLeader: Float64Array;

  /** `values` has the gains that the table was filled with, and receives those of the groups. */
  constructor(
    readonly decision: Decision,
    private readonly counts: Int32Array,
    readonly values: Float64Array,
    /** The gain that stands for a dual of 1. */
    readonly scale: number,
    readonly table: Knapsack,
    private readonly budget: Budget,
  ) {
    const { kinds, rows, amounts } = decision;
    this.#byLeader = new Float64Array((rows - kinds) * kinds).fill(-Infinity);
    for (let group = kinds; group < rows; group++) {
      if (counts[group] === 0) continue;
      let most = amounts[group]! >= 0 ? 0 : -Infinity;
      for (let kind = 0; kind < kinds; kind++) {
        if (counts[kind] === 0) continue;
        const gain = this.#bestWith(kind, amounts[group]!);
        this.#byLeader[(group - kinds) * kinds + kind] = gain;
        most = Math.max(most, gain);
      }
      values[group] = most;
    }
    this.margin = decision.surplus(values, counts);
  }

  gainWith(group: number, leader: number): number {
    return this.#byLeader[(group - this.decision.kinds) * this.decision.kinds + leader]!;
  }

  /** A filling that gains `gainWith(group, leader)`, which must be finite. */
  fillingWith(group: number, leader: number): Filling {
    const { amounts, kinds } = this.decision;
    const { table, values } = this;
    const filling: number[] = [];
    let room = amounts[group]!;
    let gain = this.gainWith(group, leader);
    for (let kind = leader; ;) {
      this.budget.spend(12 * WORK_PER_LOOKUP);
      do {
        this.budget.spend(WORK_PER_LOOKUP);
        filling.push(kind);
        room -= amounts[kind]!;
        gain -= values[kind]!;
      } while (table.best(kind + 1, room) < gain);
      if (gain === 0 && room >= 0) return [...filling, group];
      kind = firstIndex(kind + 2, kinds + 1, (from) => table.best(from, room) < gain) - 1;
    }
  }

  /** The most to gain within `room` from one or more jobs of the kind, and any smaller ones. */
  #bestWith(kind: number, room: number): number {
    const { amounts, sign } = this.decision;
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
