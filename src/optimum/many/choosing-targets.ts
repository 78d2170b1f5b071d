// Two ways to choose the targets that a method is asked about.
import { gapBetween } from '../../scheduling/model.js';
import type { SearchState } from './search-state.js';
import { halfway, isTighter, loosened, type Targets, tighterOf } from './targets.js';
import { runWhile, type RunOutcome, type Steps } from './interleaving.js';

/** Returns true only if it has proved that no schedule meets the targets. It offers any schedule that it finds. */
export type RefutationTest = (targets: Targets) => Steps<boolean>;

export interface BisectionOptions {
  /** It ends once all that it could still gain is this part of the gap. */
  minGainFraction?: number;
  /** Every so many probes ask whether the best schedule is optimal, which would end the search at once. */
  optimalityPeriod?: number;
}

/** Moves the bound as far as a test can take it. The first probe is the bound itself, which often cannot be moved. */
export function* bisect(
  search: SearchState,
  refutes: RefutationTest,
  { minGainFraction = 0, optimalityPeriod = 2 }: BisectionOptions = {},
): Steps {
  const { model } = search;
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

/** A probe this cheap tells nothing of how the cost grows. */
const CHEAP_TEST_WORK = 300_000;

/**
 * For a complete test whose cost soars as the targets loosen (Schreiber and Korf's iterative weakening).
 * Walks from the bound in steps that double while that is cheap. Ends if the test gives up.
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

/** Drops the test as soon as another method has answered the question. */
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

/** A test that needs no more than one turn. */
export function inOneStep(refutes: (targets: Targets) => boolean): RefutationTest {
  return function* (targets) {
    yield;
    return refutes(targets);
  };
}
