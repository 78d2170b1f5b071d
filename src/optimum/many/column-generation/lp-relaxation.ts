import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import { type PackingInstance, type Pattern, isAvailable } from '../packing-instance.js';
import type { Steps } from '../interleaving.js';
import type { Prices, Pricer } from './pricing.js';
import { Column, Simplex } from './simplex.js';

const INITIAL_PENALTY = 2;
const MAX_PENALTY = 1e5;
/** Costs further than this from the targets could make a breach worth its fine without end. */
const MAX_TARGET_CHANGE = 0.25;
const MAX_PIVOTS_PER_ROW = 100;
const PIVOTS_PER_STEP = 8;

/**
 * The linear program in which a machine may mix fillings (Gilmore and Gomory). It minimises the capacity
 * used, or maximises the demand met. It has only the fillings that its duals have asked the knapsack for.
 */
export class LpRelaxation {
  #instance: PackingInstance;
  /** The decision that set the costs. */
  readonly #costInstance: PackingInstance;
  readonly #simplex: Simplex<Pattern>;
  /** Each row's amount, as a part of the largest target. A filling costs its group's. */
  readonly #relativeAmounts: Float64Array;

  /** `known` are fillings for other targets, to start from. */
  constructor(
    instance: PackingInstance,
    known: readonly Pattern[],
    private readonly pricer: Pricer,
    private readonly budget: Budget,
  ) {
    const { amounts, kindCount, rowCount, sign } = (this.#instance = this.#costInstance = instance);
    const relativeAmounts = (this.#relativeAmounts = amounts.map(
      (amount) => amount / Math.max(1, sign * amounts[kindCount]!),
    ));
    const weights = relativeAmounts.map((part) => Math.max(1e-3, sign * part));
    this.#simplex = new Simplex(weights, budget);
    // A job or a machine can stand in for its neighbour in size. That keeps the duals in order, and saves pivots.
    const exchanges = Array.from({ length: rowCount }, (_, row) => row)
      .filter((row) => row !== 0 && row !== kindCount)
      .map(
        (row) =>
          new Column<Pattern>(
            [row - 1, ~row],
            row < kindCount ? 0 : sign * (relativeAmounts[row - 1]! - relativeAmounts[row]!),
          ),
      );
    this.#simplex.add(exchanges);
    this.#reusePatterns(known);
  }

  get instance(): PackingInstance {
    return this.#instance;
  }

  /** The relaxation of other targets for the same jobs. It keeps the basis if the groups stay much the same. */
  movedTo(instance: PackingInstance): LpRelaxation {
    const { counts, targets } = this.#costInstance;
    const isSimilar =
      counts.join() === instance.counts.join() &&
      targets.every(
        (target, i) => Math.abs(Number(instance.targets[i]! - target)) <= MAX_TARGET_CHANGE * Number(target),
      );
    if (!isSimilar) {
      return new LpRelaxation(instance, this.#simplex.labels, this.pricer, this.budget);
    }
    this.#instance = instance;
    this.#reusePatterns(this.#simplex.withdraw((pattern) => !instance.fits(pattern)));
    return this;
  }

  /** The fillings in use, and how much of each. */
  solution(): { label: Pattern; value: number }[] {
    return this.#simplex.solution();
  }

  /** Whether it has a solution for what `counts` leaves of the jobs and machines. This is no proof. */
  *isFeasible(counts: Int32Array): Steps<boolean> {
    return (yield* this.#solve(counts, false)) === 'feasible';
  }

  /** Whether its prices prove that no schedule meets the targets. */
  *refutes(): Steps<boolean> {
    const outcome = yield* this.#solve(this.#instance.counts, false);
    return outcome !== 'feasible' && outcome !== null && outcome.margin < 0;
  }

  /** The prices at its optimum, or the first that refute the targets. Null if it cannot be solved. */
  *bestPrices(): Steps<Prices | null> {
    const outcome = yield* this.#solve(this.#instance.counts, true);
    return outcome === 'feasible' ? null : outcome;
  }

  *#solve(counts: Int32Array, toOptimum: boolean): Steps<Prices | 'feasible' | null> {
    const simplex = this.#simplex;
    const { kindCount, sign } = this.#instance;
    simplex.withdraw((pattern) => !isAvailable(pattern, counts));
    const rightHandSide = Float64Array.from(counts, (count, row) => (row < kindCount ? -sign : sign) * count);
    let penalty = INITIAL_PENALTY;
    let useLargeTable = false;
    simplex.restart(rightHandSide, penalty);
    for (;;) {
      for (let pivots = 1; simplex.improve(); pivots++) {
        if (pivots % PIVOTS_PER_STEP === 0) yield;
        if (pivots > MAX_PIVOTS_PER_ROW * counts.length) return null;
      }
      const isFeasible = simplex.infeasibility < 1e-6;
      if (isFeasible && !toOptimum) return 'feasible';
      const prices = this.pricer.price(this.#instance, counts, simplex.duals, useLargeTable);
      if (!prices || prices.margin < 0) return prices;
      yield;
      if (this.#addColumns(prices)) continue;
      if (isFeasible) return prices;
      // A breach remains, and yet there is no proof. Either the prices are too coarse, or the fine is too low.
      if (!useLargeTable && this.pricer.isCoarse && counts === this.#instance.counts) useLargeTable = true;
      else if ((penalty *= 8) > MAX_PENALTY) return prices;
      else simplex.restart(rightHandSide, penalty);
    }
  }

  /** The best filling for each kind as the largest job, and for each group. Returns whether any would help. */
  #addColumns(prices: Prices): boolean {
    const { kindCount, rowCount, sign } = this.#instance;
    const simplex = this.#simplex;
    const profits = new Float64Array(rowCount);
    const partners = new Int32Array(rowCount).fill(-1);
    this.budget.spend(8 * kindCount * (rowCount - kindCount));
    for (let group = kindCount; group < rowCount; group++) {
      const cost = this.#relativeAmounts[group]! + sign * simplex.duals[group]!;
      for (let kind = 0; kind < kindCount; kind++) {
        const profit = prices.bestGainWith(group, kind) / prices.scale - cost;
        if (profit > profits[kind]!) [profits[kind], partners[kind]] = [profit, group];
        if (profit > profits[group]!) [profits[group], partners[group]] = [profit, kind];
      }
    }
    const improvingColumns: Column<Pattern>[] = [];
    partners.forEach((partner, row) => {
      if (partner < 0 || (row >= kindCount && partners[partner] === row)) return;
      const column = this.#columnOf(prices.bestPatternWith(Math.max(row, partner), Math.min(row, partner)));
      if (simplex.wouldEnter(column)) improvingColumns.push(column);
    });
    simplex.add(improvingColumns);
    return improvingColumns.length > 0;
  }

  /** Gives jobs that went together under other targets to the group that they now fit best. */
  #reusePatterns(patterns: readonly Pattern[]): void {
    const { amounts, kindCount, rowCount, sign } = this.#instance;
    const columns = patterns.flatMap((pattern) => {
      const jobs = pattern.slice(0, -1);
      const weight = -this.#instance.surplusOf(amounts, jobs);
      const edge = firstIndex(kindCount, rowCount, (group) =>
        sign > 0 ? amounts[group]! < weight : amounts[group]! >= weight,
      );
      const group = sign > 0 ? edge - 1 : edge;
      return group >= kindCount && group < rowCount ? [this.#columnOf([...jobs, group])] : [];
    });
    this.#simplex.add(columns);
  }

  #columnOf(pattern: Pattern): Column<Pattern> {
    const { kindCount, sign } = this.#instance;
    this.budget.spend(500 + 30 * pattern.length);
    // Capacities must use at least the jobs and at most the machines. Demands are the other way round.
    const entries = pattern.map((row) => ((row < kindCount ? -sign : sign) > 0 ? row : ~row));
    return new Column(entries, this.#relativeAmounts[pattern.at(-1)!]!, pattern);
  }
}
