// The translation from and to rows.
import { type Decimal, formatDecimal, parseDecimal } from '../scheduling/decimal.js';
import { POLICY_NAMES, type PolicyName } from '../scheduling/policies/index.js';
import type { Objective, Work } from '../scheduling/rules.js';
import type { Session } from '../scheduling/session.js';
import { Machines } from '../scheduling/setup.js';
import { jobCountOf, type Tally } from '../scheduling/tally.js';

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
