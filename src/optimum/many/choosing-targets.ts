// Two ways to choose the targets that a method is asked about.
import { gapBetween } from '../../scheduling/model.js';
import type { Search } from './search-state.js';
import { halfway, isTighter, loosened, type Targets, tighterOf } from './targets.js';
import { attempt, type Attempt, type Steps } from './interleaving.js';

/** Returns true only if it has proved that no schedule meets the targets. It offers any schedule that it finds. */
export type Test = (targets: Targets) => Steps<boolean>;

export interface Bisection {
  /** It ends once all that it could still gain is this part of the gap. */
  negligible?: number;
  /** Every so many probes ask whether the best schedule is optimal, which would end the search at once. */
  period?: number;
}

/** Moves the bound as far as a test can take it. The first probe is the bound itself, which often cannot be moved. */
export function* bisect(
  search: Search,
  refutes: Test,
  { negligible = 0, period = 2 }: Bisection = {},
): Steps {
  const { model } = search;
  let unrefuted: Targets | null = null;
  for (let probes = 0; !search.isOver; probes++) {
    const { bound, better } = search;
    if (unrefuted && !isTighter(model, bound, unrefuted)) return;
    if (
      unrefuted &&
      negligible > 0 &&
      gapBetween(model, bound, unrefuted) < negligible * gapBetween(model, bound, better)
    )
      return;
    const isBetterUntried: boolean = !unrefuted || isTighter(model, better, unrefuted);
    let targets: Targets = bound;
    if (isBetterUntried && probes % period === period - 1) targets = better;
    else if (probes > 0) targets = halfway(model, bound, isBetterUntried ? better : unrefuted!);
    if ((yield* probe(search, refutes, targets)).result === false) unrefuted = targets;
  }
}

/** A probe this cheap tells nothing of how the cost grows. */
const CHEAP_PROBE = 300_000;

/**
 * For a complete test whose cost soars as the targets loosen (Schreiber and Korf's iterative weakening).
 * Walks from the bound in steps that double while that is cheap. Ends if the test gives up.
 */
export function* weaken(search: Search, refutes: Test): Steps {
  const { model } = search;
  for (let step = 0n, lastWork = 0; !search.isOver;) {
    const targets = tighterOf(model, search.better, loosened(model, search.bound, step));
    const { result, work } = yield* probe(search, refutes, targets);
    if (result === false && search.isOpen(targets)) {
      if (step === 0n) return;
      step /= 4n;
    } else if (work <= 2 * lastWork + CHEAP_PROBE) step = 2n * step + 1n;
    lastWork = work;
  }
}

/** Drops the test as soon as another method has answered the question. */
export function* probe(search: Search, refutes: Test, targets: Targets): Steps<Attempt<boolean>> {
  search.meter.spend(search.workPerTargets);
  let { bound, better } = search;
  const staysOpen = (): boolean => {
    if (bound === search.bound && better === search.better) return true;
    ({ bound, better } = search);
    return search.isOpen(targets);
  };
  const outcome = yield* attempt(refutes(targets), search.meter, staysOpen);
  if (outcome.result) search.refute(targets);
  return outcome;
}

/** A test that needs no more than one turn. */
export function atOnce(refutes: (targets: Targets) => boolean): Test {
  return function* (targets) {
    yield;
    return refutes(targets);
  };
}
