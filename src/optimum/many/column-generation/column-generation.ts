import { Decision, type Filling } from '../packing-instance.js';
import { coverExactly } from '../patterns/exact-cover.js';
import { bisect, probe } from '../choosing-targets.js';
import { Random } from '../random.js';
import { polish } from '../heuristics/local-search.js';
import type { Search } from '../search-state.js';
import { halfway, isTighter, type Targets } from '../targets.js';
import { attempt, type Steps } from '../interleaving.js';
import { dive } from './diving.js';
import { Pricer, type Prices } from './pricing.js';
import { Relaxation } from './lp-relaxation.js';
import { usableFillings } from './candidate-patterns.js';

const NEGLIGIBLE_GAIN = 1 / 8;
/** The linear program is slowest near its own bound, so the gap is halved a few times before it is asked there. */
const BISECTION_PERIOD = 10;
const FIRST_EFFORT = 2e6;
const WORK_PER_ENTRY = 600;
const MAX_ENTRIES = 600_000;

/**
 * Linear programming, which succeeds where plain search fails: at two to five jobs a machine. Its prices
 * give a bound that is nearly always the optimum, its solution leads to a schedule, and if those two
 * do not meet, the prices leave few enough fillings to try them all.
 */
export class PriceSearch {
  readonly #random = new Random();
  #relaxation: Relaxation | undefined;

  /** `sizes` may stand in for the jobs, as in a Decision. For `run`, they must be the largest jobs themselves. */
  constructor(
    private readonly search: Search,
    private readonly sizes = search.jobs.sizes,
  ) {}

  *run(): Steps {
    const { search } = this;
    yield* this.raiseBound(NEGLIGIBLE_GAIN);
    // A schedule of just the largest jobs may leave the targets open, so that search must end by itself.
    const mostEffort = this.sizes.length < search.jobs.count ? 16 * FIRST_EFFORT : Infinity;
    for (let effort = FIRST_EFFORT; effort <= mostEffort && !search.isOver; effort *= 2) {
      const answers = (targets: Targets): Steps<boolean> => this.#answers(targets, effort);
      yield* answers(search.bound);
      while (this.#hasChoice() && (yield* answers(halfway(search.model, search.bound, search.better))));
      while (this.#hasChoice() && (yield* answers(search.better)));
    }
  }

  raiseBound(negligible = 0): Steps {
    return bisect(this.search, (targets) => this.#relax(targets).refutes(), {
      negligible,
      period: BISECTION_PERIOD,
    });
  }

  #hasChoice(): boolean {
    return isTighter(this.search.model, this.search.bound, this.search.better);
  }

  /** Whether the targets are met or refuted by the end of the effort. */
  *#answers(targets: Targets, effort: number): Steps<boolean> {
    yield* probe(this.search, () => this.#refutes(targets, effort), targets);
    return !this.search.isOpen(targets);
  }

  *#refutes(targets: Targets, effort: number): Steps<boolean> {
    const { meter } = this.search;
    const relaxation = this.#relax(targets);
    const prices = yield* relaxation.bestPrices();
    if (prices && prices.margin < 0) return true;

    const within = (work: number): boolean => work < effort;
    const cover = prices
      ? (yield* attempt(this.#tryEveryFilling(prices, effort), meter, within)).result
      : undefined;
    if (cover === null) return true;
    if (cover) this.search.offer(relaxation.decision.placementOf(cover));
    for (let spent = 0; within(spent) && this.search.isOpen(targets);) {
      spent += (yield* attempt(this.#dive(relaxation), meter, () => true)).work;
    }
    return false;
  }

  /** Even a dive that fails has placed the awkward jobs well, which is a good start for local search. */
  *#dive(relaxation: Relaxation): Steps {
    const placed = relaxation.decision.placementOf(yield* dive(relaxation, this.#random, this.search.meter));
    this.search.offer(placed);
    yield* polish(this.search, placed);
  }

  /** Null is a proof that there is no schedule. Undefined means that there are too many fillings to tell. */
  *#tryEveryFilling(prices: Prices, effort: number): Steps<Filling[] | null | undefined> {
    const { meter } = this.search;
    const fillings = yield* usableFillings(prices, Math.min(MAX_ENTRIES, effort / WORK_PER_ENTRY), meter);
    return fillings ? yield* coverExactly(prices.decision, fillings, prices.values, meter) : undefined;
  }

  #relax(targets: Targets): Relaxation {
    const { meter } = this.search;
    const decision = new Decision(this.search, targets, this.sizes);
    this.#relaxation =
      this.#relaxation?.movedTo(decision) ?? new Relaxation(decision, [], new Pricer(meter), meter);
    return this.#relaxation;
  }
}
