// Every runner works out the plan alone, and one job in dispute is a test that never runs. So nothing here
// may depend on the order of the list, the locale or the clock.
import { withoutDotSlash } from '../lists/ids.js';
import type { JobList } from '../lists/job-list.js';
import { WORK_PER_SECOND, workBudget } from '../optimum/budget.js';
import { solve } from '../optimum/solve.js';
import type { Solution } from '../scheduling/bounded-schedule.js';
import { sum } from '../scheduling/integers.js';
import { noWork, type SchedulingModel } from '../scheduling/model.js';
import { entriesOf, inDecimals, parseSizeList } from '../scheduling/size-list.js';
import { secondsOfWork } from './effort.js';

/** Far finer than any timing. */
const ENOUGH_GAP = 1e-6;

export interface PlanRequest extends Pick<JobList, 'sizes' | 'names'> {
  model: SchedulingModel;
  effort: number;
}

/** The jobs, largest first, and their schedule. Its amounts are Decimals. */
export type Plan = Pick<JobList, 'sizes' | 'names'> & Solution;

export function makePlan({ model, effort, ...list }: PlanRequest): Plan {
  const { sizes, unit } = parseSizeList(list.sizes);
  const jobs = Array.from(entriesOf(list.sizes), (text, i) => ({
    text,
    size: sizes[i]!,
    name: list.names[i] ?? null,
  }));
  jobs.sort((a, b) => compare(b.size, a.size) || compareNames(a.name, b.name));

  const positive = jobs.map(({ size }) => size).filter((size) => size > 0n);
  const budget = workBudget(secondsOfWork(effort) * WORK_PER_SECOND, ENOUGH_GAP);
  const { work, bound, assignment } =
    positive.length > 0
      ? solve(model, positive, budget)
      : { work: noWork(model), bound: noWork(model), assignment: [] };
  return {
    sizes: jobs.map(({ text }) => text).join(' '),
    names: jobs.map(({ name }) => name),
    work: inDecimals(work, unit),
    bound: inDecimals(bound, unit),
    assignment: Uint8Array.from([
      ...assignment,
      ...distributeZeroSizeJobs(model, jobs.length - positive.length),
    ]),
  };
}

function compare<T extends bigint | string>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** By code units. Jobs with no name come last. */
function compareNames(a: string | null, b: string | null): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  return compare(withoutDotSlash(a), withoutDotSlash(b)) || compare(a, b);
}

/** A time of 0 is only too short to measure, so such jobs go in proportion to speed, by largest remainder. */
function distributeZeroSizeJobs({ speeds }: SchedulingModel, count: number): number[] {
  const total = sum(speeds);
  const quotas = speeds.map((speed, machine) => ({ machine, due: BigInt(count) * speed }));
  const whole = quotas.flatMap(({ machine, due }) =>
    Array.from({ length: Number(due / total) }, () => machine),
  );
  const next = quotas.sort((a, b) => compare(b.due % total, a.due % total)).slice(0, count - whole.length);
  return [...whole, ...next.map(({ machine }) => machine)];
}
