// Computes a plan: an assignment of a whole list of jobs to machines, as close to optimal as the effort allows.
//
// Each CI runner computes the plan by itself and runs only its own part. If two runners disagreed about a job, that
// test might never run. So a plan must not depend on the order of the list, the locale or the clock: the jobs are first
// sorted into a fixed order, and the search is limited by a count of its work.
import { withoutDotSlash } from '../lists/ids.js';
import type { JobList } from '../lists/job-list.js';
import { WORK_PER_SECOND, workBudget } from '../optimum/budget.js';
import { solve } from '../optimum/solve.js';
import type { Solution } from '../scheduling/bounded-schedule.js';
import { sum } from '../scheduling/integers.js';
import { noWork, type SchedulingModel } from '../scheduling/model.js';
import { entriesOf, inDecimals, parseSizeList } from '../scheduling/size-list.js';
import { secondsOfWork } from './effort.js';

/**
 * The search stops once the plan is proved to be within this fraction of the optimum, which is far more precise than
 * any timing. If it is raised, the search ends sooner and may return a worse plan.
 */
const ENOUGH_GAP = 1e-6;

export interface PlanRequest extends Pick<JobList, 'sizes' | 'names'> {
  model: SchedulingModel;
  effort: number;
}

/** The jobs, largest first, and their schedule. `work` and `bound` are Decimals (see scheduling/decimal.ts). */
export type Plan = Pick<JobList, 'sizes' | 'names'> & Solution;

export function makePlan({ model, effort, ...list }: PlanRequest): Plan {
  const { sizes, unit } = parseSizeList(list.sizes);
  const jobs = Array.from(entriesOf(list.sizes), (text, i) => ({
    text,
    size: sizes[i]!,
    name: list.names[i] ?? null,
  }));
  jobs.sort((a, b) => compare(b.size, a.size) || compareNames(a.name, b.name));

  // The solver gets only the jobs of positive size. Those of size 0 are sorted last, and are assigned afterwards.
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

/**
 * Compares by UTF-16 code units, which no locale affects, and at first ignores a leading "./". Unnamed jobs come last.
 */
function compareNames(a: string | null, b: string | null): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  return compare(withoutDotSlash(a), withoutDotSlash(b)) || compare(a, b);
}

/**
 * Returns a machine for each of `count` jobs of size 0. Such jobs were only too quick to measure, so they are shared in
 * proportion to speed, by the largest remainder method: a machine's quota is count × speed / total speed. Each machine
 * gets the whole part of its quota, and the jobs left over go to the machines with the largest remainders.
 */
function distributeZeroSizeJobs({ speeds }: SchedulingModel, count: number): number[] {
  const total = sum(speeds);
  const quotas = speeds.map((speed, machine) => ({ machine, due: BigInt(count) * speed }));
  const whole = quotas.flatMap(({ machine, due }) =>
    Array.from({ length: Number(due / total) }, () => machine),
  );
  const leftOver = quotas
    .sort((a, b) => compare(b.due % total, a.due % total))
    .slice(0, count - whole.length);
  return [...whole, ...leftOver.map(({ machine }) => machine)];
}
