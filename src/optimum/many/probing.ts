// Two ways to choose the targets that a method is asked about.
import { gapBetween } from '../../scheduling/rules.js';
import type { Search } from './search.js';
import { halfway, isTighter, loosened, type Targets, tighterOf } from './targets.js';
import { attempt, type Attempt, type Steps } from './turns.js';

/** Returns true only if it has proved that no schedule meets the targets. It offers any schedule that it finds. */
export type Test = (targets: Targets) => Steps<boolean>;

/**
 * For a test that costs about the same anywhere. Moves the bound as far as the test can take it, or
 * until all that it could still gain is a `negligible` part of the gap.
 */
export function* bisect(search: Search, refutes: Test, negligible = 0): Steps {
  const { rules } = search;
  let unrefuted: Targets | null = null;
  for (let probes = 0; !search.isOver; probes++) {
    const { bound, better } = search;
    if (unrefuted && !isTighter(rules, bound, unrefuted)) return;
    if (unrefuted && negligible > 0) {
      if (gapBetween(rules, bound, unrefuted) < negligible * gapBetween(rules, bound, better)) return;
    }
    // Often the bound cannot be moved, or the best schedule is optimal. One probe shows either.
    const ceiling: Targets = tighterOf(rules, better, unrefuted ?? better);
    const triesBetter: boolean = probes % 2 === 1 && (!unrefuted || isTighter(rules, better, unrefuted));
    const targets: Targets = probes === 0 ? bound : triesBetter ? better : halfway(rules, bound, ceiling);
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
  const { rules } = search;
  for (let step = 0n, lastWork = 0; !search.isOver;) {
    const targets = tighterOf(rules, search.better, loosened(rules, search.bound, step));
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
