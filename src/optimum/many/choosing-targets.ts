// Most methods can only answer a yes-or-no question: is it impossible to meet these targets (see targets.ts)? This
// file turns such a test into a search for the optimum, by choosing the targets to ask about. The candidates range
// from `search.bound`, the tightest targets not yet refuted, to `search.improving`, the loosest targets that would
// improve on the best schedule.
//
// `bisect` is a binary search of that range. `loosenFromBound` walks outwards from the bound, and suits a test that
// is fast only on tight targets. Other methods run in between, so both read the range again before every test.
import { gapBetween } from '../../scheduling/model.js';
import type { SearchState } from './search-state.js';
import { halfway, isTighter, loosened, type Targets, tighterOf } from './targets.js';
import { runWhile, type RunOutcome, type Steps } from './interleaving.js';

/**
 * Returns true only if it has proved that no schedule meets the targets. False means that it found a schedule or
 * could not tell. A test passes any schedule that it finds to `search.offer`.
 */
export type RefutationTest = (targets: Targets) => Steps<boolean>;

export interface BisectionOptions {
  /** Stop when the bound could move by less than this fraction of the gap that remains. */
  minGainFraction?: number;
  /** One test in this many is of `search.improving`. Refuting those targets ends the whole search at once. */
  optimalityPeriod?: number;
}

/** Moves the bound as far as the test can take it. The bound itself is tested first, since it often cannot be moved. */
export function* bisect(
  search: SearchState,
  refutes: RefutationTest,
  { minGainFraction = 0, optimalityPeriod = 2 }: BisectionOptions = {},
): Steps {
  const { model } = search;
  // The tightest targets that the test has failed to refute.
  let unrefuted: Targets | null = null;
  for (let testCount = 0; !search.isFinished; testCount++) {
    const { bound, improving } = search;
    if (unrefuted && !isTighter(model, bound, unrefuted)) return;
    if (
      unrefuted &&
      minGainFraction > 0 &&
      gapBetween(model, bound, unrefuted) < minGainFraction * gapBetween(model, bound, improving)
    )
      return;
    const isImprovingUntested: boolean = !unrefuted || isTighter(model, improving, unrefuted);
    let targets: Targets = bound;
    if (isImprovingUntested && testCount % optimalityPeriod === optimalityPeriod - 1) targets = improving;
    else if (testCount > 0) targets = halfway(model, bound, isImprovingUntested ? improving : unrefuted!);
    if ((yield* testTargets(search, refutes, targets)).result === false) unrefuted = targets;
  }
}

/**
 * A test that costs up to this many work units says nothing about how fast the cost grows. Raising it lets the step
 * of `loosenFromBound` keep doubling for longer.
 */
const CHEAP_TEST_WORK = 300_000;

/**
 * Tests ever looser targets, starting at the bound, as in Schreiber and Korf's iterative weakening. It is meant for
 * an exhaustive test whose cost rises steeply as the targets loosen.
 *
 * The step doubles as long as each test costs at most about twice the one before. If the test gives up, the step is
 * cut to a quarter. If the test gives up on the bound itself, the walk ends.
 */
export function* loosenFromBound(search: SearchState, refutes: RefutationTest): Steps {
  const { model } = search;
  for (let step = 0n, lastWork = 0; !search.isFinished;) {
    const targets = tighterOf(model, search.improving, loosened(model, search.bound, step));
    const { result, work } = yield* testTargets(search, refutes, targets);
    if (result === false && search.isOpen(targets)) {
      if (step === 0n) return;
      step /= 4n;
    } else if (work <= 2 * lastWork + CHEAP_TEST_WORK) step = 2n * step + 1n;
    lastWork = work;
  }
}

/**
 * Runs one test, and records the refutation if there is one. Abandons the test as soon as the targets have been met
 * or refuted, for example by another method.
 */
export function* testTargets(
  search: SearchState,
  refutes: RefutationTest,
  targets: Targets,
): Steps<RunOutcome<boolean>> {
  search.meter.spend(search.workPerTargets);
  let { bound, improving } = search;
  const staysOpen = (): boolean => {
    if (bound === search.bound && improving === search.improving) return true;
    ({ bound, improving } = search);
    return search.isOpen(targets);
  };
  const outcome = yield* runWhile(refutes(targets), search.meter, staysOpen);
  if (outcome.result) search.refute(targets);
  return outcome;
}

/** Wraps a plain function, which must be quick enough to run without yielding, as a test. */
export function inOneStep(refutes: (targets: Targets) => boolean): RefutationTest {
  return function* (targets) {
    yield;
    return refutes(targets);
  };
}
