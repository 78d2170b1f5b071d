// Runs several search methods side by side on one thread, since no single method is the best on every list of jobs.
//
// Each method is a generator that yields after every short piece of work, called a step. The next step always goes to
// the method that has done the least work relative to its share, as in stride scheduling. Work is counted in the
// units that the methods charge to the budget (../budget.ts), and not by the clock, so the steps come in the same
// order on every run and host.
import type { Budget } from '../budget.js';

/** A computation that yields between steps, so that other methods can run, and finally returns a `Result`. */
export type Steps<Result = void> = Generator<void, Result, void>;

/** Passes every charge on to a budget, and keeps the total. */
export class WorkMeter implements Budget {
  readonly enoughGap = 0;
  spent = 0;

  constructor(private readonly budget: Budget) {}

  spend(units: number): void {
    this.spent += units;
    this.budget.spend(units);
  }
}

/** A method, with its claim on the budget. */
export interface Strategy {
  steps: Steps;
  /** Its relative weight: a strategy with a share of 2 gets twice the work of one with a share of 1. */
  share: number;
  /**
   * Work units that count as already done, so the strategy starts later. This keeps a method with a costly setup from
   * delaying a list that cheaper methods solve at once.
   */
  initialCharge?: number;
}

/** The work units charged for switching to a strategy. Raising it penalises strategies that yield often. */
const WORK_PER_STEP = 300;

/** Runs the strategies step by step, until all of them have ended or `isFinished` returns true. */
export function interleave(
  strategies: readonly Strategy[],
  meter: WorkMeter,
  isFinished: () => boolean,
): void {
  const active = strategies.map(({ steps, share, initialCharge = 0 }) => ({
    steps,
    share,
    used: initialCharge / share,
  }));
  while (active.length > 0 && !isFinished()) {
    const strategy = active.reduce((first, other) => (other.used < first.used ? other : first));
    const before = meter.spent;
    meter.spend(WORK_PER_STEP);
    if (strategy.steps.next().done) active.splice(active.indexOf(strategy), 1);
    strategy.used += (meter.spent - before) / strategy.share;
  }
}

export interface RunOutcome<Result> {
  /** Undefined if the computation was stopped before it ended. */
  result: Result | undefined;
  /** The work units that the computation charged. */
  work: number;
}

/**
 * Runs `steps` for as long as `shouldContinue` returns true. That function is given the work that `steps` has charged
 * so far, which leaves out whatever other strategies did in between.
 */
export function* runWhile<Result>(
  steps: Steps<Result>,
  meter: WorkMeter,
  shouldContinue: (work: number) => boolean,
): Steps<RunOutcome<Result>> {
  let work = 0;
  while (shouldContinue(work)) {
    const before = meter.spent;
    const step = steps.next();
    work += meter.spent - before;
    yield;
    if (step.done) return { result: step.value, work };
  }
  return { result: undefined, work };
}
