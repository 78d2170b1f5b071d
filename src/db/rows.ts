// Converts between the rows of `sessions` and `jobs` and the types of src/scheduling. Exact decimals travel as text in
// both directions.
import { type Decimal, formatDecimal, parseDecimal } from '../scheduling/decimal.js';
import { sum } from '../scheduling/integers.js';
import type { Job, PlacedBy } from '../scheduling/job.js';
import { POLICY_NAMES, type PolicyName } from '../scheduling/policies/index.js';
import type { Objective, SchedulingModel, Work } from '../scheduling/model.js';
import type { Session } from '../scheduling/session.js';
import { Machines } from '../scheduling/setup.js';
import type { Tally } from '../scheduling/online-scheduler.js';

/** A DECIMAL column. The driver gives a string. Prisma gives an object whose `toString` may use an exponent. */
type Numeric = string | { toFixed(): string };

function decimalFrom(value: Numeric): Decimal {
  return parseDecimal(typeof value === 'string' ? value : value.toFixed());
}

const optionalFrom = (value: Numeric | null): Decimal | null => (value === null ? null : decimalFrom(value));

export const optionalColumn = (value: Decimal | null): string | null =>
  value === null ? null : formatDecimal(value);

export const workFrom = (column: Numeric[]): Work => column.map(decimalFrom);
export const workColumn = (work: Work): string[] => work.map(formatDecimal);

/**
 * The stored form of a policy's work: the amounts of all machines but the fastest, with spaces between them. The
 * fastest machine has the rest of the total.
 */
function slowWorkText({ ranking }: SchedulingModel, work: Work): string {
  let text = '';
  for (let machine = 0; machine < work.length; machine++) {
    if (machine !== ranking[0]) text += (text && ' ') + formatDecimal(work[machine]!);
  }
  return text;
}

function workFromSlowWork({ ranking }: SchedulingModel, text: string, total: Decimal): Work {
  const slowWork = workFrom(text.split(' '));
  return slowWork.toSpliced(ranking[0]!, 0, total - sum(slowWork));
}

export interface JobRow extends Pick<Job, 'seq' | 'name' | 'last' | 'machine'> {
  size: Numeric;
  actualSize: Numeric | null;
  placedBy: string | null;
  work: Numeric[];
}

export function jobFrom(row: JobRow): Job {
  const { seq, name, last, machine } = row;
  const work = workFrom(row.work);
  // The column has the work of every machine, or else only that of the job's own machine.
  const [ownWork, allWork] = work.length === 1 ? [work[0]!, null] : [work[machine]!, work];
  const [size, actualSize] = [decimalFrom(row.size), optionalFrom(row.actualSize)];
  const placedBy = (row.placedBy ?? 'policy') as PlacedBy;
  return { seq, name, size, actualSize, last, machine, placedBy, ownWork, allWork };
}

/** The row of a job that has just been placed, and so has no actual size. A field that is left out is null. */
export function newJobRow(sessionId: string, job: Job): object {
  const { seq, name, size, last, machine, placedBy, ownWork, allWork } = job;
  return {
    id: sessionId,
    seq,
    name: name ?? undefined,
    size: formatDecimal(size),
    last,
    machine,
    placedBy: placedBy === 'policy' ? undefined : placedBy,
    work: workColumn(allWork ?? [ownWork]),
  };
}

export interface SessionRow extends Pick<
  Session,
  | 'id'
  | 'owner'
  | 'name'
  | 'strict'
  | 'promiseKept'
  | 'hasActualSizes'
  | 'revision'
  | 'writeId'
  | 'createdAt'
  | 'closedAt'
> {
  objective: string;
  policy: string;
  machineNames: string[];
  speeds: Numeric[];
  speedDivisor: Numeric;
  maxRatio: Numeric | null;
  alpha: Numeric | null;
  jobCount: number;
  jobCounts: number[];
  work: Numeric[];
  largest: Numeric;
  slowWorkByPolicy: unknown;
  unavailable: number[];
  adjusted: boolean;
}

export function sessionFrom(row: SessionRow): Session {
  const machines = new Machines({
    objective: row.objective as Objective,
    names: row.machineNames,
    speeds: row.speeds.map(decimalFrom),
    speedDivisor: decimalFrom(row.speedDivisor),
    maxRatio: optionalFrom(row.maxRatio),
    alpha: optionalFrom(row.alpha),
  });
  const stored = row.slowWorkByPolicy as Partial<Record<PolicyName, string>>;
  const work = workFrom(row.work);
  const tally: Tally = {
    jobCount: row.jobCount,
    counts: row.jobCounts,
    work,
    largest: decimalFrom(row.largest),
    workByPolicy: POLICY_NAMES.filter((name) => name in stored).map((name) => [
      name,
      workFromSlowWork(machines.model, stored[name]!, sum(work)),
    ]),
    unavailable: row.unavailable,
    adjusted: row.adjusted,
  };
  const { id, owner, name, strict, promiseKept, hasActualSizes, revision, writeId, createdAt, closedAt } =
    row;
  return {
    id,
    owner,
    name,
    policy: row.policy as PolicyName,
    strict,
    machines,
    tally,
    promiseKept,
    hasActualSizes,
    revision,
    writeId,
    createdAt,
    closedAt,
  };
}

/** The columns that every job changes. */
export interface TallyColumns {
  jobCount: number;
  jobCounts: number[];
  work: string[];
  largest: string;
  slowWorkByPolicy: Record<string, string>;
}

export function tallyColumns({ model }: Machines, tally: Tally): TallyColumns {
  const slowWorkByPolicy: Record<string, string> = {};
  for (const [name, work] of tally.workByPolicy) slowWorkByPolicy[name] = slowWorkText(model, work);
  return {
    jobCount: tally.jobCount,
    jobCounts: [...tally.counts],
    work: workColumn(tally.work),
    largest: formatDecimal(tally.largest),
    slowWorkByPolicy,
  };
}
