// The pricing problem of column generation, which also turns the LP's floating-point duals into an exact proof.
// ../packing-instance.ts defines patterns, kinds and groups.
//
// Each kind of job gets an integer price, called its gain, by scaling and rounding its dual. A knapsack (knapsack.ts)
// then finds the most that one machine of each group can gain from jobs that fit it. In a schedule, the machines
// together gain what all the jobs are worth. So no schedule meets the machines' targets (see ../targets.ts) if this is
// negative:
//
//   margin = Σ over machines (the most that the machine can gain) − Σ over jobs (the job's gain)
//
// The argument holds for any gains at all and uses only integers, so errors in the LP cannot make it wrong. The
// knapsack's best patterns are also the new columns for the LP. For max-min, the gains are negated like the sizes.
import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import type { PackingInstance, Pattern } from '../packing-instance.js';
import { Knapsack } from './knapsack.js';

/** The work units charged for one lookup in the knapsack table. Raising it uses up the budget sooner. */
const WORK_PER_LOOKUP = 40;
/** Gains are first scaled to lie within this range. Raising it rounds less, but sums must stay exact in doubles. */
const FINE_PRICE_RANGE = 1 << 30;
/**
 * The range of gains after the table first overflows. Each further overflow halves it. Raising it keeps prices finer,
 * at the cost of more failed attempts.
 */
const COARSE_PRICE_RANGE = 1 << 18;
/** Pricing gives up when the range of gains falls below this. Raising it gives up sooner. */
const MIN_PRICE_RANGE = 1 << 6;
/** The usual limit on the states in the knapsack table. Raising it allows finer prices, and makes pricing slower. */
const DEFAULT_STATES = 1 << 19;
/** The limit on states when the usual prices are too coarse. Raising it uses more than the 64 MB this takes. */
const MAX_STATES = 1 << 22;

/** Rounds duals to integer gains, as finely as the size of the knapsack table allows. */
export class Pricer {
  readonly #table: Knapsack;
  /** For each limit on the table's states, the widest range of gains that has not yet overflowed the table. */
  readonly #priceRange = { [DEFAULT_STATES]: FINE_PRICE_RANGE, [MAX_STATES]: FINE_PRICE_RANGE };

  constructor(private readonly budget: Budget) {
    this.#table = new Knapsack(budget);
  }

  /** Whether a larger table would allow finer prices. */
  get isCoarse(): boolean {
    return this.#priceRange[DEFAULT_STATES]! < FINE_PRICE_RANGE;
  }

  /**
   * Prices the jobs and machines that remain in `counts`. Returns null if even the coarsest gains overflow the table.
   */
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
 * One set of gains, with the best patterns under them. It shares its Pricer's knapsack table, so it is valid only
 * until the next call of `price`.
 */
export class Prices {
  /** What the machines can gain minus what the jobs are worth. A negative margin refutes the targets. */
  readonly margin: number;
  /** For each group and kind, the highest gain of a pattern for that group whose largest job is of that kind. */
  readonly #bestGains: Float64Array;

  constructor(
    readonly instance: PackingInstance,
    private readonly counts: Int32Array,
    /** The gain of each kind, as given to the table. The constructor fills in the highest gain of each group. */
    readonly values: Float64Array,
    /** The gain that corresponds to a dual of 1. */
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

  /** The highest gain of a pattern for `group` whose largest job is of `largestKind`, or −∞ if no such pattern fits. */
  bestGainWith(group: number, largestKind: number): number {
    return this.#bestGains[(group - this.instance.kindCount) * this.instance.kindCount + largestKind]!;
  }

  /** Traces back through the table a pattern that reaches `bestGainWith(group, largestKind)`, which must be finite. */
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

  /** The highest gain within `room` from one or more jobs of this kind, together with any smaller jobs. */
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
