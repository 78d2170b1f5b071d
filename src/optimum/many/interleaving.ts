// No method wins on every list, so they run side by side. Each is a generator that yields between
// short pieces of work. Turns go by the work charged and not by the clock, so they are the same on every run.
import type { Budget } from '../budget.js';

export type Steps<Result = void> = Generator<void, Result, void>;

/** A budget that remembers what it was charged. */
export class Meter implements Budget {
  readonly enoughGap = 0;
  spent = 0;

  constructor(private readonly budget: Budget) {}

  spend(units: number): void {
    this.spent += units;
    this.budget.spend(units);
  }
}

export interface Runner {
  steps: Steps;
  /** Its part of the work, in proportion to the others'. */
  share: number;
  /** The work that it is taken to have done already. It keeps a costly start from delaying an easy list. */
  handicap?: number;
}

const WORK_PER_TURN = 300;

/** Always gives the turn to the runner that is furthest behind its share. */
export function takeTurns(runners: readonly Runner[], meter: Meter, isOver: () => boolean): void {
  const active = runners.map(({ steps, share, handicap = 0 }) => ({ steps, share, used: handicap / share }));
  while (active.length > 0 && !isOver()) {
    const runner = active.reduce((first, other) => (other.used < first.used ? other : first));
    const before = meter.spent;
    meter.spend(WORK_PER_TURN);
    if (runner.steps.next().done) active.splice(active.indexOf(runner), 1);
    runner.used += (meter.spent - before) / runner.share;
  }
}

export interface Attempt<Result> {
  /** Undefined if the steps were cut short. */
  result: Result | undefined;
  work: number;
}

/** Runs the steps for as long as `goesOn` agrees, given the work that they have taken themselves. */
export function* attempt<Result>(
  steps: Steps<Result>,
  meter: Meter,
  goesOn: (work: number) => boolean,
): Steps<Attempt<Result>> {
  let work = 0;
  while (goesOn(work)) {
    const before = meter.spent;
    const step = steps.next();
    work += meter.spent - before;
    yield;
    if (step.done) return { result: step.value, work };
  }
  return { result: undefined, work };
}
