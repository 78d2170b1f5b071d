// The LP relaxation of bin packing, solved by column generation (Gilmore and Gomory). ../packing-instance.ts defines
// patterns, kinds, groups and rows. There is a variable x_p ≥ 0 for each pattern p: the number of machines, possibly
// fractional, that use it. For min-max the linear program (LP) is:
//
//   minimise    Σ_p x_p · (capacity of p's group)
//   subject to  Σ_p x_p · (jobs of kind k in p) ≥ count of k     for each kind k
//               Σ_p x_p · (1 if p is for group g) ≤ count of g   for each group g
//
// For max-min it maximises the demand that is met, and both inequalities are reversed.
//
// There are too many patterns to list. So the LP is solved with the patterns known so far (simplex.ts), and its dual
// values are handed to the pricing problem (pricing.ts), a knapsack that finds the patterns that would improve the
// solution. This repeats until there are none. The LP is in floating point and proves nothing. Only the pricing,
// which is exact, can prove that no schedule meets the machines' targets (see ../targets.ts).
import type { Budget } from '../../budget.js';
import { firstIndex } from '../../first-index.js';
import { type PackingInstance, type Pattern, isAvailable } from '../packing-instance.js';
import type { Steps } from '../interleaving.js';
import type { Prices, Pricer } from './pricing.js';
import { Column, Simplex } from './simplex.js';

/**
 * The first cost of violating a constraint, per unit of relative amount. Raising it reaches a feasible solution in
 * fewer restarts, but gives larger duals, which are then rounded more coarsely.
 */
const INITIAL_PENALTY = 2;
/** The penalty, in the same unit, beyond which the solve gives up. Raising it allows more restarts. */
const MAX_PENALTY = 1e5;
/**
 * The fraction by which targets may move before the LP is built again. The costs stay those of the first targets, so
 * raising it risks that a violation saves more than its penalty, which makes the LP unbounded.
 */
const MAX_TARGET_CHANGE = 0.25;
/** One simplex run gives up after this many pivots per row. Raising it spends longer on an LP that has stalled. */
const MAX_PIVOTS_PER_ROW = 100;
/** The number of pivots between yields. Raising it makes other methods wait longer for their next step. */
const PIVOTS_PER_STEP = 8;

export class LpRelaxation {
  #instance: PackingInstance;
  /** The instance from which the costs were taken. `movedTo` may since have replaced `#instance`. */
  readonly #costInstance: PackingInstance;
  readonly #simplex: Simplex<Pattern>;
  /** Each row's amount divided by the largest target. A pattern's cost is the relative amount of its group. */
  readonly #relativeAmounts: Float64Array;

  /** `known` are patterns that were found for other targets. They become the first columns. */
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
    // An exchange column lets a job or a machine replace the next one in size, where that cannot break a fit. These
    // columns keep the duals in order of size, which saves pivots.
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

  /**
   * Returns the relaxation of another instance with the same jobs. If the groups have the same counts and similar
   * targets, this object is updated and keeps its basis. Otherwise a new one starts from its patterns.
   */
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

  /** The patterns that the current solution uses, each with its value x_p. */
  solution(): { label: Pattern; value: number }[] {
    return this.#simplex.solution();
  }

  /** Whether the LP has a solution for the jobs and machines that remain in `counts`. Neither answer is a proof. */
  *isFeasible(counts: Int32Array): Steps<boolean> {
    return (yield* this.#solve(counts, false)) === 'feasible';
  }

  /** Whether the dual prices prove that no schedule meets the targets. */
  *refutes(): Steps<boolean> {
    const outcome = yield* this.#solve(this.#instance.counts, false);
    return outcome !== 'feasible' && outcome !== null && outcome.margin < 0;
  }

  /** Returns the prices at the LP's optimum, or the first prices that refute the targets. Null if the solve fails. */
  *bestPrices(): Steps<Prices | null> {
    const outcome = yield* this.#solve(this.#instance.counts, true);
    return outcome === 'feasible' ? null : outcome;
  }

  /**
   * The column-generation loop. Returns the latest prices, or null if the simplex method or the pricing gave up.
   * Unless `toOptimum` is set, it returns 'feasible' as soon as no constraint is violated.
   */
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
      // A constraint is still violated, yet the prices refute nothing. Either the prices are rounded too coarsely, or
      // the penalty is too low.
      if (!useLargeTable && this.pricer.isCoarse && counts === this.#instance.counts) useLargeTable = true;
      else if ((penalty *= 8) > MAX_PENALTY) return prices;
      else simplex.restart(rightHandSide, penalty);
    }
  }

  /**
   * Adds improving patterns to the LP, and returns whether there were any. It considers the most profitable pattern
   * of each group, and the most profitable one that has each kind as its largest job.
   */
  #addColumns(prices: Prices): boolean {
    const { kindCount, rowCount, sign } = this.#instance;
    const simplex = this.#simplex;
    // For each row, the best profit (the negated reduced cost), and the group or kind with which the row reaches it.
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

  /** Adds patterns that were found for other targets. Each set of jobs moves to the group that it fits most tightly. */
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
    // The simplex method takes only ≤ constraints, so the ≥ rows are negated: the kinds for min-max, and the groups
    // for max-min.
    const entries = pattern.map((row) => ((row < kindCount ? -sign : sign) > 0 ? row : ~row));
    return new Column(entries, this.#relativeAmounts[pattern.at(-1)!]!, pattern);
  }
}
