// No method wins on every list, so they run side by side. Each is a generator that yields between
// short pieces of work. Turns go by the work charged and not by the clock, so they are the same on every run.
import type { Budget } from '../budget.js';

export type Steps<Result = void> = Generator<void, Result, void>;

/** A budget that remembers what it was charged. */
export class WorkMeter implements Budget {
  readonly enoughGap = 0;
  spent = 0;

  constructor(private readonly budget: Budget) {}

  spend(units: number): void {
    this.spent += units;
    this.budget.spend(units);
  }
}

export interface Strategy {
  steps: Steps;
  /** Its part of the work, in proportion to the others'. */
  share: number;
  /** The work that it is taken to have done already. It keeps a costly start from delaying an easy list. */
  initialCharge?: number;
}

const WORK_PER_STEP = 300;

/** Always gives the turn to the runner that is furthest behind its share. */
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
  /** Undefined if the steps were cut short. */
  result: Result | undefined;
  work: number;
}

/** Runs the steps for as long as `goesOn` agrees, given the work that they have taken themselves. */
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
