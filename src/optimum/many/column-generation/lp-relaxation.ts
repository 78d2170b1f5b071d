import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import { type Decision, type Filling, isAvailable } from '../packing-instance.js';
import type { Steps } from '../interleaving.js';
import type { Prices, Pricer } from './pricing.js';
import { Column, Simplex } from './simplex.js';

const FIRST_FINE = 2;
const HIGHEST_FINE = 1e5;
/** Costs further than this from the targets could make a breach worth its fine without end. */
const MAX_CHANGE = 0.25;
const MAX_PIVOTS_PER_ROW = 100;
const PIVOTS_PER_TURN = 8;

/**
 * The linear program in which a machine may mix fillings (Gilmore and Gomory). It minimises the capacity
 * used, or maximises the demand met. It has only the fillings that its duals have asked the knapsack for.
 */
export class Relaxation {
  #decision: Decision;
  /** The decision that set the costs. */
  readonly #first: Decision;
  readonly #simplex: Simplex<Filling>;
  /** Each row's amount, as a part of the largest target. A filling costs its group's. */
  readonly #parts: Float64Array;

  /** `known` are fillings for other targets, to start from. */
  constructor(
    decision: Decision,
    known: readonly Filling[],
    private readonly pricer: Pricer,
    private readonly budget: Budget,
  ) {
    const { amounts, kinds, rows, sign } = (this.#decision = this.#first = decision);
    const parts = (this.#parts = amounts.map((amount) => amount / Math.max(1, sign * amounts[kinds]!)));
    const weights = parts.map((part) => Math.max(1e-3, sign * part));
    this.#simplex = new Simplex(weights, budget);
    // A job or a machine can stand in for its neighbour in size. That keeps the duals in order, and saves pivots.
    const exchanges = Array.from({ length: rows }, (_, row) => row)
      .filter((row) => row !== 0 && row !== kinds)
      .map(
        (row) =>
          new Column<Filling>([row - 1, ~row], row < kinds ? 0 : sign * (parts[row - 1]! - parts[row]!)),
      );
    this.#simplex.add(exchanges);
    this.#adopt(known);
  }

  get decision(): Decision {
    return this.#decision;
  }

  /** The relaxation of other targets for the same jobs. It keeps the basis if the groups stay much the same. */
  movedTo(decision: Decision): Relaxation {
    const { counts, targets } = this.#first;
    const isAlike =
      counts.join() === decision.counts.join() &&
      targets.every(
        (target, i) => Math.abs(Number(decision.targets[i]! - target)) <= MAX_CHANGE * Number(target),
      );
    if (!isAlike) {
      return new Relaxation(decision, this.#simplex.labels, this.pricer, this.budget);
    }
    this.#decision = decision;
    this.#adopt(this.#simplex.withdraw((filling) => !decision.fits(filling)));
    return this;
  }

  /** The fillings in use, and how much of each. */
  solution(): { label: Filling; value: number }[] {
    return this.#simplex.solution();
  }

  /** Whether it has a solution for what `counts` leaves of the jobs and machines. This is no proof. */
  *isFeasible(counts: Int32Array): Steps<boolean> {
    return (yield* this.#solve(counts, false)) === 'feasible';
  }

  /** Whether its prices prove that no schedule meets the targets. */
  *refutes(): Steps<boolean> {
    const outcome = yield* this.#solve(this.#decision.counts, false);
    return outcome !== 'feasible' && outcome !== null && outcome.margin < 0;
  }

  /** The prices at its optimum, or the first that refute the targets. Null if it cannot be solved. */
  *bestPrices(): Steps<Prices | null> {
    const outcome = yield* this.#solve(this.#decision.counts, true);
    return outcome === 'feasible' ? null : outcome;
  }

  *#solve(counts: Int32Array, toOptimum: boolean): Steps<Prices | 'feasible' | null> {
    const simplex = this.#simplex;
    const { kinds, sign } = this.#decision;
    simplex.withdraw((filling) => !isAvailable(filling, counts));
    const limits = Float64Array.from(counts, (count, row) => (row < kinds ? -sign : sign) * count);
    let fine = FIRST_FINE;
    let isThorough = false;
    simplex.restart(limits, fine);
    for (;;) {
      for (let pivots = 1; simplex.improve(); pivots++) {
        if (pivots % PIVOTS_PER_TURN === 0) yield;
        if (pivots > MAX_PIVOTS_PER_ROW * counts.length) return null;
      }
      const isFeasible = simplex.breach < 1e-6;
      if (isFeasible && !toOptimum) return 'feasible';
      const prices = this.pricer.price(this.#decision, counts, simplex.duals, isThorough);
      if (!prices || prices.margin < 0) return prices;
      yield;
      if (this.#addColumns(prices)) continue;
      if (isFeasible) return prices;
      // A breach remains, and yet there is no proof. Either the prices are too coarse, or the fine is too low.
      if (!isThorough && this.pricer.isCoarse && counts === this.#decision.counts) isThorough = true;
      else if ((fine *= 8) > HIGHEST_FINE) return prices;
      else simplex.restart(limits, fine);
    }
  }

  /** The best filling for each kind as the largest job, and for each group. Returns whether any would help. */
  #addColumns(prices: Prices): boolean {
    const { kinds, rows, sign } = this.#decision;
    const simplex = this.#simplex;
    const profits = new Float64Array(rows);
    const partners = new Int32Array(rows).fill(-1);
    this.budget.spend(8 * kinds * (rows - kinds));
    for (let group = kinds; group < rows; group++) {
      const cost = this.#parts[group]! + sign * simplex.duals[group]!;
      for (let kind = 0; kind < kinds; kind++) {
        const profit = prices.gainWith(group, kind) / prices.scale - cost;
        if (profit > profits[kind]!) [profits[kind], partners[kind]] = [profit, group];
        if (profit > profits[group]!) [profits[group], partners[group]] = [profit, kind];
      }
    }
    const fresh: Column<Filling>[] = [];
    partners.forEach((partner, row) => {
      if (partner < 0 || (row >= kinds && partners[partner] === row)) return;
      const column = this.#columnOf(prices.fillingWith(Math.max(row, partner), Math.min(row, partner)));
      if (simplex.wouldEnter(column)) fresh.push(column);
    });
    simplex.add(fresh);
    return fresh.length > 0;
  }

  /** Gives jobs that went together under other targets to the group that they now fit best. */
  #adopt(fillings: readonly Filling[]): void {
    const { amounts, kinds, rows, sign } = this.#decision;
    const columns = fillings.flatMap((filling) => {
      const jobs = filling.slice(0, -1);
      const weight = -this.#decision.surplusOf(amounts, jobs);
      const edge = firstIndex(kinds, rows, (group) =>
        sign > 0 ? amounts[group]! < weight : amounts[group]! >= weight,
      );
      const group = sign > 0 ? edge - 1 : edge;
      return group >= kinds && group < rows ? [this.#columnOf([...jobs, group])] : [];
    });
    this.#simplex.add(columns);
  }

  #columnOf(filling: Filling): Column<Filling> {
    const { kinds, sign } = this.#decision;
    this.budget.spend(500 + 30 * filling.length);
    // Capacities must use at least the jobs and at most the machines. Demands are the other way round.
    const entries = filling.map((row) => ((row < kinds ? -sign : sign) > 0 ? row : ~row));
    return new Column(entries, this.#parts[filling.at(-1)!]!, filling);
  }
}
