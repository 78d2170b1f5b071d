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

const MIN_GAIN_FRACTION = 1 / 8;
/** The linear program is slowest near its own bound, so the gap is halved a few times before it is asked there. */
const OPTIMALITY_PERIOD = 10;
const FIRST_EFFORT = 2e6;
const WORK_PER_ENTRY = 600;
const MAX_ENTRIES = 600_000;

/**
 * Linear programming, which succeeds where plain search fails: at two to five jobs a machine. Its prices
 * give a bound that is nearly always the optimum, its solution leads to a schedule, and if those two
 * do not meet, the prices leave few enough fillings to try them all.
 */
export class ColumnGeneration {
  readonly #random = new Random();
  #relaxation: LpRelaxation | undefined;

  /** `sizes` may stand in for the jobs, as in a Decision. For `run`, they must be the largest jobs themselves. */
  constructor(
    private readonly search: SearchState,
    private readonly sizes = search.jobs.sizes,
  ) {}

  *run(): Steps {
    const { search } = this;
    yield* this.raiseBound(MIN_GAIN_FRACTION);
    // A schedule of just the largest jobs may leave the targets open, so that search must end by itself.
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

  raiseBound(minGainFraction = 0): Steps {
    return bisect(this.search, (targets) => this.#relax(targets).refutes(), {
      minGainFraction,
      optimalityPeriod: OPTIMALITY_PERIOD,
    });
  }

  #hasSeveralOpenTargets(): boolean {
    return isTighter(this.search.model, this.search.bound, this.search.improving);
  }

  /** Whether the targets are met or refuted by the end of the effort. */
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

  /** Even a dive that fails has placed the awkward jobs well, which is a good start for local search. */
  *#dive(relaxation: LpRelaxation): Steps {
    const placed = relaxation.instance.placementOf(yield* dive(relaxation, this.#random, this.search.meter));
    this.search.offer(placed);
    yield* improvePlacement(this.search, placed);
  }

  /** Null is a proof that there is no schedule. Undefined means that there are too many fillings to tell. */
  *#coverWithCandidates(prices: Prices, effort: number): Steps<Pattern[] | null | undefined> {
    const { meter } = this.search;
    const patterns = yield* candidatePatterns(prices, Math.min(MAX_ENTRIES, effort / WORK_PER_ENTRY), meter);
    return patterns ? yield* coverExactly(prices.instance, patterns, prices.values, meter) : undefined;
  }

  #relax(targets: Targets): LpRelaxation {
    const { meter } = this.search;
    const instance = new PackingInstance(this.search, targets, this.sizes);
    this.#relaxation =
      this.#relaxation?.movedTo(instance) ?? new LpRelaxation(instance, [], new Pricer(meter), meter);
    return this.#relaxation;
  }
}
