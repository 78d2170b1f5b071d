// What the rest of the service knows of stored things, and the translation from and to rows.
import type { Enclosure } from '../optimum/solution.js';
import { type Decimal, formatDecimal, parseDecimal } from '../scheduling/decimal.js';
import { POLICY_NAMES, type PolicyName } from '../scheduling/policies/index.js';
import type { Objective, Side, Work } from '../scheduling/rules.js';
import { Machines } from '../scheduling/setup.js';
import { jobCountOf, type Tally } from '../scheduling/tally.js';

export interface Session {
  id: string;
  owner: string;
  name: string | null;
  policy: PolicyName;
  strict: boolean;
  machines: Machines;
  tally: Tally;
  promiseKept: boolean;
  createdAt: Date;
  closedAt: Date | null;
}

export interface Job {
  seq: number;
  name: string | null;
  size: Decimal;
  last: boolean;
  side: Side;
  /** Including this job. */
  work: Work;
}

export interface Optimum {
  status: 'pending' | 'bounded' | 'optimal';
  /** Null until a first search has reported. */
  best: Enclosure | null;
  searching: boolean;
}

export interface SessionWithOptimum extends Session {
  /** Null while the session is open. */
  optimum: Optimum | null;
}

/** The best schedule as users see it. A pending search may have stored one, but that is not shown yet. */
export function reportedBest({ optimum }: SessionWithOptimum): Enclosure | null {
  return optimum && optimum.status !== 'pending' ? optimum.best : null;
}

export interface Idempotency {
  key: string;
  /** A hash of what the request means, whatever its spelling. */
  fingerprint: string;
}

export interface JobKey extends Idempotency {
  firstSeq: number;
  jobCount: number;
}

/** A DECIMAL from the driver or from Prisma, whose `toString` would use an exponent. */
type Numeric = string | { toFixed(): string };

export function decimalFrom(value: Numeric): Decimal {
  return parseDecimal(typeof value === 'string' ? value : value.toFixed());
}

export function workFrom(machines: Machines, column: Numeric[]): Work {
  return machines.bySide(column.map(decimalFrom));
}

export function workColumn(machines: Machines, work: Work): string[] {
  return machines.inOrder(work).map(formatDecimal);
}

export interface SessionRow extends Pick<
  Session,
  'id' | 'owner' | 'name' | 'strict' | 'promiseKept' | 'createdAt' | 'closedAt'
> {
  objective: string;
  policy: string;
  machineNames: string[];
  speeds: Numeric[];
  speedDivisor: Numeric;
  jobCounts: number[];
  work: Numeric[];
  largest: Numeric;
  slowWorkByPolicy: unknown;
}

export function sessionFrom(row: SessionRow): Session {
  const machines = new Machines({
    objective: row.objective as Objective,
    names: row.machineNames,
    speeds: row.speeds.map(decimalFrom),
    speedDivisor: decimalFrom(row.speedDivisor),
  });
  const stored = row.slowWorkByPolicy as Partial<Record<PolicyName, string>>;
  const tally: Tally = {
    work: workFrom(machines, row.work),
    counts: machines.bySide(row.jobCounts),
    largest: decimalFrom(row.largest),
    slowWorkByPolicy: POLICY_NAMES.filter((name) => name in stored).map((name) => [
      name,
      decimalFrom(stored[name]!),
    ]),
  };
  const { id, owner, name, strict, promiseKept, createdAt, closedAt } = row;
  return {
    id,
    owner,
    name,
    policy: row.policy as PolicyName,
    strict,
    machines,
    tally,
    promiseKept,
    createdAt,
    closedAt,
  };
}

export interface TallyColumns {
  jobCount: number;
  jobCounts: number[];
  work: string[];
  largest: string;
  slowWorkByPolicy: Record<string, string>;
}

export function tallyColumns(machines: Machines, tally: Tally): TallyColumns {
  return {
    jobCount: jobCountOf(tally),
    jobCounts: machines.inOrder(tally.counts),
    work: workColumn(machines, tally.work),
    largest: formatDecimal(tally.largest),
    slowWorkByPolicy: Object.fromEntries(
      tally.slowWorkByPolicy.map(([name, work]) => [name, formatDecimal(work)]),
    ),
  };
}
