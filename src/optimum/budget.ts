/** Methods charge what their steps take on an idle core of a current server, in nanoseconds. */
export const WORK_PER_SECOND = 1e9;

/** Reading the clock costs about as much as 50 units. */
const WORK_BETWEEN_CLOCK_CHECKS = 20_000;

/** Thrown out of a search that must stop. Progress is kept in its incumbent, so nothing is lost. */
export class OutOfBudget extends Error {}

export interface Budget {
  /** The search may stop once its gap is at most this. */
  readonly enoughGap: number;
  /** Charges a bounded piece of work, and throws OutOfBudget if it cannot be afforded. */
  spend(units: number): void;
}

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
 * Makes the result a pure function of the rules and the sizes, finished or not. To keep it so, no method
 * may be steered by the clock, by Math.random, or by a function that hosts round differently, such as Math.exp.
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

/** Runs a search until it ends or its budget does. */
export function untilSpent(search: () => void): void {
  try {
    search();
  } catch (error) {
    if (!(error instanceof OutOfBudget)) throw error;
  }
}
