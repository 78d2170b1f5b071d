// Limits how long a search for the optimum may run, by the clock or by a count of work.
//
// A search calls `budget.spend(units)` as it goes. One work unit is about a nanosecond on an idle core of a current
// server, but the charges are fixed estimates and not measurements, so they are the same on every host. When the
// budget is used up, `spend` throws, which unwinds the search from any depth.

/** The work units that a search gets through in about a second. */
export const WORK_PER_SECOND = 1e9;

/**
 * Work units between two reads of the clock, each of which costs about 50. Raising it makes the overhead smaller, and
 * lets a search run further past its deadline.
 */
const WORK_BETWEEN_CLOCK_CHECKS = 20_000;

/** Stops a search. The search keeps its best schedule and bound outside the call stack, so neither is lost. */
export class OutOfBudget extends Error {}

export interface Budget {
  /** The search may stop once the relative gap between its best schedule and its bound is at most this. */
  readonly enoughGap: number;
  /** Charges for one short step of a search. Throws OutOfBudget if the budget is used up. */
  spend(units: number): void;
}

/** A budget that runs out `milliseconds` from now. */
export function clockBudget(milliseconds: number): Budget {
  const deadline = performance.now() + milliseconds;
  let workUntilCheck = 0;
  return {
    enoughGap: 0,
    spend(units) {
      if ((workUntilCheck -= units) > 0) return;
      if (performance.now() >= deadline) throw new OutOfBudget();
      workUntilCheck = WORK_BETWEEN_CLOCK_CHECKS;
    },
  };
}

/**
 * A budget of a fixed number of work units. With it, the result depends only on the model and the sizes, even if the
 * search is cut short. To keep that true, no method may depend on the clock, on Math.random, or on a function that
 * hosts round differently, such as Math.exp.
 */
export function workBudget(units: number, enoughGap = 0): Budget {
  let remaining = units;
  return {
    enoughGap,
    spend(cost) {
      if ((remaining -= cost) < 0) throw new OutOfBudget();
    },
  };
}

/** Runs a search until it finishes or runs out of budget. */
export function untilSpent(search: () => void): void {
  try {
    search();
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
  }
}
