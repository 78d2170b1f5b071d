// Compares a finished round of a queue with two schedules that were not run:
// - The optimum is the best schedule of the same jobs, if all machines had started together and leases cost nothing.
// - The fixed plan is the split that could have been made in advance, from the first estimates and declared speeds.
//
// Both are timed with the job sizes and machine speeds that timing/measure.ts infers from the round's leases. The
// solver is exact, but its input is measured, so both figures are estimates. records.ts defines the terms.
import { makePlan } from '../plans/plan.js';
import { formatDecimal, ONE } from '../scheduling/decimal.js';
import { combine } from '../scheduling/bounded-schedule.js';
import { type OptimumView, optimumView } from '../scheduling/optimum-view.js';
import { modelFor, noWork } from '../scheduling/model.js';
import { Machines } from '../scheduling/setup.js';
import type { RoundRecord } from './records.js';
import { measureRound } from './timing/measure.js';
import { sumOf } from './timing/statistics.js';

/** The analysis is stored with its round as JSON, under these keys. */
export interface RoundAnalysis {
  optimum: OptimumView;
  /** The seconds that the fixed plan would have taken. */
  fixedPlan: number;
  leaseCount: number;
  /** The seconds that a lease took on a machine of speed 1, in addition to its jobs. */
  leaseCost: number;
  /** The largest job, with the seconds that it takes on the fastest machine. */
  longestJob: { name: string; seconds: number } | null;
  /** The machines that took part. `busy` is the number of seconds for which a machine held leases. */
  machines: { name: string; speed: number; measuredSpeed: number | null; jobCount: number; busy: number }[];
}

/**
 * The solver's effort, in the unit that `makePlan` takes. Raising it proves more optima, but measured sizes are too
 * rough to be worth a long search, and `lastcall run` waits for the analysis before it exits.
 */
const EFFORT = 1;

/** The solver needs exact numbers, so speeds are rounded to millionths of the fastest, and times to microseconds. */
const MILLION = 1e6;
const decimalFromMillionths = (millionths: number): bigint => (BigInt(millionths) * ONE) / BigInt(MILLION);

/**
 * Sizes are rounded down to the largest power of ten that is at most this fraction of the mean size. Finer digits are
 * noise, and would only keep the solver from a proof. Raising it makes proofs easier and the optimum coarser.
 */
const SIZE_PRECISION = 1e-3;

type Measured = ReturnType<typeof measureRound>;

/** `attended` lists the machines that joined the round before it finished. Both schedules use only those machines. */
export function analyseRound(record: RoundRecord, attended: number[]): RoundAnalysis {
  const measured = measureRound(record);
  const fastest = Math.max(...attended.map((machine) => measured.speeds[machine]!));
  const longest = [...measured.sizes].reduce<[number, number] | null>(
    (a, b) => (a && a[1] >= b[1] ? a : b),
    null,
  );
  return {
    optimum: optimumOf(record, attended, measured, fastest),
    fixedPlan: fixedPlanSeconds(record, attended, measured),
    leaseCount: record.leases.length,
    leaseCost: measured.leaseCost,
    longestJob: longest && { name: record.jobs[longest[0]]!.name, seconds: longest[1] / fastest },
    machines: attended.map((machine) => {
      const leases = record.leases.filter((lease) => lease.machine === machine);
      const jobCount = leases
        .flatMap(({ report }) => report?.passed ?? [])
        .filter((passed) => passed !== null).length;
      return {
        ...record.machines[machine]!,
        measuredSpeed: jobCount > 0 ? measured.speeds[machine]! : null,
        jobCount,
        busy: sumOf(leases, ({ report, startedAt, endedAt }) => report?.seconds ?? endedAt! - startedAt),
      };
    }),
  };
}

/**
 * Speeds are rounded up and sizes down, and the assignment that really ran is one of the candidates. The optimum is
 * therefore never above the time that the round achieved, and their ratio is never below 1.
 */
function optimumOf(
  record: RoundRecord,
  attended: number[],
  { speeds, sizes }: Measured,
  fastest: number,
): OptimumView {
  const machines = new Machines({
    objective: 'min-max',
    names: attended.map(String),
    speeds: attended.map((machine) =>
      decimalFromMillionths(Math.ceil(MILLION * (speeds[machine]! / fastest))),
    ),
    speedDivisor: ONE,
    maxRatio: null,
    alpha: null,
  });
  const { model } = machines;
  const mean = sumOf([...sizes.values()], (size) => (MILLION * size) / fastest) / sizes.size;
  const step = 10 ** Math.max(0, Math.floor(Math.log10(SIZE_PRECISION * mean || 1)));
  const exact = new Map(
    [...sizes].map(([job, size]) => [
      job,
      decimalFromMillionths(step * Math.floor((MILLION * size) / fastest / step)),
    ]),
  );
  const list = { sizes: [...exact.values()].map(formatDecimal).join(' '), names: [] };
  const best = makePlan({ model, ...list, effort: EFFORT });

  // Add up the work that each machine really did. A job that ran twice counts only in its first lease.
  const work = noWork(model);
  for (const { jobs, report, machine } of record.leases) {
    const index = attended.indexOf(machine);
    for (const job of jobs.filter((_, i) => typeof report?.passed[i] === 'boolean')) {
      work[index]! += exact.get(job) ?? 0n;
      exact.delete(job);
    }
  }
  return optimumView(machines, combine(model, best, { work, bound: best.bound }));
}

/**
 * Splits the jobs as `lastcall split` would, by the first estimates and the declared speeds, and times that split with
 * the measured sizes and speeds. Each machine that gets a job pays the cost of one lease.
 */
function fixedPlanSeconds({ jobs, machines }: RoundRecord, attended: number[], measured: Measured): number {
  const ran = [...measured.sizes.keys()];
  const known = ran.flatMap((job) => jobs[job]!.size ?? []);
  const mean = sumOf(known, (size) => size) / known.length || 1;
  const declared = attended.map((machine) => machines[machine]!.speed);
  const fastest = Math.max(...declared);
  const plan = makePlan({
    model: modelFor(
      'min-max',
      declared.map((speed) => BigInt(Math.ceil(MILLION * (speed / fastest)))),
    ),
    sizes: ran.map((job) => Math.round(MILLION * ((jobs[job]!.size ?? mean) / mean))).join(' '),
    names: ran.map((job) => jobs[job]!.name),
    effort: EFFORT,
  });

  const sizeOf = new Map(ran.map((job) => [jobs[job]!.name, measured.sizes.get(job)!]));
  const work = new Map<number, number>();
  plan.names.forEach((name, i) => {
    const machine = attended[plan.assignment[i]!]!;
    work.set(machine, (work.get(machine) ?? measured.leaseCost) + sizeOf.get(name!)!);
  });
  return Math.max(0, ...[...work].map(([machine, amount]) => amount / measured.speeds[machine]!));
}
