// The figures that leave the rule: the speeds that users are shown, and a finished round's times, split into the
// machines' speeds and the jobs' sizes. A round's result and a suite's memory are made from these.
import { median } from '../../median.js';
import type { QueueState } from '../queue-state.js';
import type { Lease, Machine, RoundRecord } from '../records.js';
import { estimate, type Estimates, estimatesOf, leasesToRead, typicalSpeed } from './estimates.js';
import { durationOf, sharesOf } from './samples.js';
import { type SpeedEstimate, speedsFrom } from './speeds.js';
import { workSeconds } from './startup.js';

export interface Measurement {
  /** For every machine, on the scale of the declared speeds. It is a guess for one that never reported. */
  speeds: number[];
  /** The startup of a lease, in seconds at speed 1. */
  leaseCost: number;
  /** For each job that has a result, its seconds at speed 1, without the startup. */
  sizes: Map<number, number>;
  /** The same, from the runs that passed. */
  sizesIfPassed: Map<number, number>;
}

/**
 * The rule loses by believing a speed too soon, but a user wants to see what was measured. So for users, a speed is
 * expected only within this standard deviation of its logarithm. Raising it shows more of the noise.
 */
const WIDE_LOG_STD_DEV = 2;

/** Scales the speeds so that the median machine is as fast as it was declared. The scale therefore cannot drift. */
export function onDeclaredScale(machines: readonly Machine[], estimates: SpeedEstimate[]): number[] {
  const offset = median(estimates.map(({ speed }, machine) => Math.log(speed / machines[machine]!.speed)));
  return estimates.map(({ speed }) => speed / Math.exp(offset));
}

function speedsAsMeasured(machines: readonly Machine[], { speeds, rates }: Estimates): number[] {
  const expected = speeds.map(({ speed }) => ({ speed, logStdDev: WIDE_LOG_STD_DEV }));
  return onDeclaredScale(machines, speedsFrom(expected, rates));
}

/** The speeds so far in the current round. It is null for a machine that has not reported. */
export function measuredSpeeds(queue: QueueState): (number | null)[] {
  const speeds = speedsAsMeasured(queue.machines, estimatesOf(queue, 'confirmed'));
  return speeds.map((speed, machine) => (queue.leasesReportedBy(machine).length > 0 ? speed : null));
}

/** Each machine's leases that have a report. */
export function reportedLeases({ machines, leases }: RoundRecord): Lease[][] {
  const reported = machines.map((): Lease[] => []);
  for (const lease of leases) if (lease.report) reported[lease.machine]!.push(lease);
  return reported;
}

/** Measures every job that has a result, with the speeds that `measuredSpeeds` gave at the end of the round. */
export function measureRound(record: RoundRecord): Measurement {
  const estimates = estimate(record, reportedLeases(record).map(leasesToRead), 'confirmed');
  return measureJobs(record, speedsAsMeasured(record.machines, estimates), estimates.startup);
}

/** A job that ran twice counts in the lease that ended first. */
export function measureJobs(record: RoundRecord, speeds: number[], startup: number): Measurement {
  const endOf = ({ startedAt, report }: Lease): number => startedAt + report!.seconds;
  const leases = record.leases.filter(({ report }) => report).sort((a, b) => endOf(a) - endOf(b));
  const [sizes, sizesIfPassed] = [new Map<number, number>(), new Map<number, number>()];
  for (const { jobs, machine, report } of leases) {
    const work = workSeconds(durationOf(report!), startup) * speeds[machine]!;
    const shares = sharesOf(record.jobs, jobs, report!);
    for (const [place, job] of jobs.entries()) {
      if (report!.passed[place] !== null && !sizes.has(job)) sizes.set(job, shares[place]! * work);
      if (report!.passed[place] && !sizesIfPassed.has(job)) sizesIfPassed.set(job, shares[place]! * work);
    }
  }
  return { speeds, leaseCost: startup * typicalSpeed(record.machines), sizes, sizesIfPassed };
}
