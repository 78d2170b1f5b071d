// The method based on linear programming. It succeeds where plain search fails, at two to five jobs per machine.
// ../targets.ts defines targets, and ../packing-instance.ts defines patterns. For given targets it has three tools:
// 1. It solves the LP relaxation by column generation (lp-relaxation.ts). The dual prices may refute the targets
//   (pricing.ts), and the bound that this gives is nearly always the optimum.
// 2. If they do not, the prices still rule out most patterns. It lists the rest (candidate-patterns.ts) and searches
//   them exhaustively, which either finds a schedule or refutes the targets.
// 3. If there are too many patterns for that, it rounds the LP's solution to a schedule by diving (diving.ts).
//
// The last two get a limited amount of work, called the effort, which doubles in every round.
import { PackingInstance, type Pattern } from '../packing-instance.js';
import { coverExactly } from '../patterns/exact-cover.js';
import { bisect, testTargets } from '../choosing-targets.js';
import { Random } from '../random.js';
import { improvePlacement } from '../heuristics/local-search.js';
import type { SearchState } from '../search-state.js';
import { halfway, isTighter, type Targets } from '../targets.js';
import { runWhile, type Steps } from '../interleaving.js';
import { dive } from './diving.js';
import { Pricer, type Prices } from './pricing.js';
import { LpRelaxation } from './lp-relaxation.js';
import { candidatePatterns } from './candidate-patterns.js';

/**
 * The first bisection stops when the bound could move by less than this fraction of the gap. Raising it starts the
 * search for schedules sooner, from a weaker bound.
 */
const MIN_GAIN_FRACTION = 1 / 8;
/**
 * One test in this many asks whether the best schedule is optimal. The LP is slowest on targets near its own bound,
 * so the gap is halved several times first. Raising it postpones that question further.
 */
const OPTIMALITY_PERIOD = 10;
/** The effort of the first round, in work units. Raising it spends longer on each list of targets before moving on. */
const FIRST_EFFORT = 2e6;
/** The work units of effort that allow one more entry in the candidate patterns. Raising it allows fewer patterns. */
const WORK_PER_ENTRY = 600;
/** The most entries in all candidate patterns together. Raising it allows larger searches, which use more memory. */
const MAX_ENTRIES = 600_000;

export class ColumnGeneration {
  readonly #random = new Random();
  #relaxation: LpRelaxation | undefined;

  /**
   * `sizes` may be a simpler list that replaces the real jobs, as in a PackingInstance. `run` builds schedules, so it
   * requires that list to be the largest of the real jobs. `raiseBound` does not.
   */
  constructor(
    private readonly search: SearchState,
    private readonly sizes = search.jobs.sizes,
  ) {}

  /** Raises the bound. Each round then tests the bound, the middle of the gap, and the improving targets. */
  *run(): Steps {
    const { search } = this;
    yield* this.raiseBound(MIN_GAIN_FRACTION);
    // A schedule of only the largest jobs may leave the targets open for ever, so in that case the effort is capped.
    const maxEffort = this.sizes.length < search.jobs.count ? 16 * FIRST_EFFORT : Infinity;
    for (let effort = FIRST_EFFORT; effort <= maxEffort && !search.isFinished; effort *= 2) {
      const settles = (targets: Targets): Steps<boolean> => this.#settles(targets, effort);
      yield* settles(search.bound);
      while (
        this.#hasSeveralOpenTargets() &&
        (yield* settles(halfway(search.model, search.bound, search.improving)))
      );
      while (this.#hasSeveralOpenTargets() && (yield* settles(search.improving)));
    }
  }

  /** Moves the bound as far as the LP relaxation alone can take it. */
  raiseBound(minGainFraction = 0): Steps {
    return bisect(this.search, (targets) => this.#relax(targets).refutes(), {
      minGainFraction,
      optimalityPeriod: OPTIMALITY_PERIOD,
    });
  }

  #hasSeveralOpenTargets(): boolean {
    return isTighter(this.search.model, this.search.bound, this.search.improving);
  }

  /** Works on the targets with the given effort, and returns whether they have been met or refuted. */
  *#settles(targets: Targets, effort: number): Steps<boolean> {
    yield* testTargets(this.search, () => this.#refutes(targets, effort), targets);
    return !this.search.isOpen(targets);
  }

  *#refutes(targets: Targets, effort: number): Steps<boolean> {
    const { meter } = this.search;
    const relaxation = this.#relax(targets);
    const prices = yield* relaxation.bestPrices();
    if (prices && prices.margin < 0) return true;

    const isWithinEffort = (work: number): boolean => work < effort;
    const cover = prices
      ? (yield* runWhile(this.#coverWithCandidates(prices, effort), meter, isWithinEffort)).result
      : undefined;
    if (cover === null) return true;
    if (cover) this.search.offer(relaxation.instance.placementOf(cover));
    for (let spent = 0; isWithinEffort(spent) && this.search.isOpen(targets);) {
      spent += (yield* runWhile(this.#dive(relaxation), meter, () => true)).work;
    }
    return false;
  }

  /** Even a dive that fails has placed the awkward jobs well, so its result is a good start for local search. */
  *#dive(relaxation: LpRelaxation): Steps {
    const placed = relaxation.instance.placementOf(yield* dive(relaxation, this.#random, this.search.meter));
    this.search.offer(placed);
    yield* improvePlacement(this.search, placed);
  }

  /** Returns the patterns of a schedule, null if there is provably none, or undefined if there are too many to tell. */
  *#coverWithCandidates(prices: Prices, effort: number): Steps<Pattern[] | null | undefined> {
    const { meter } = this.search;
    const patterns = yield* candidatePatterns(prices, Math.min(MAX_ENTRIES, effort / WORK_PER_ENTRY), meter);
    return patterns ? yield* coverExactly(prices.instance, patterns, prices.values, meter) : undefined;
  }

  /** Returns the LP relaxation for these targets, reusing what it can of the previous one. */
  #relax(targets: Targets): LpRelaxation {
    const { meter } = this.search;
    const instance = new PackingInstance(this.search, targets, this.sizes);
    this.#relaxation =
      this.#relaxation?.movedTo(instance) ?? new LpRelaxation(instance, [], new Pricer(meter), meter);
    return this.#relaxation;
  }
}
