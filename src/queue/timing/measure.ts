// A finished round, told apart into the machines' speeds and the jobs' sizes.
import { median } from '../../median.js';
import type { Lease, RoundRecord } from '../records.js';
import { type Beliefs, beliefsFrom } from './beliefs.js';
import { evidenceOf } from './evidence.js';
import { workIn } from './overhead.js';
import { sampleOf } from './sample.js';
import { sharesOf } from './shares.js';
import { shownSpeeds } from './speeds.js';

export interface Measures {
  /** For every machine, on the scale of the declared speeds. A guess where it never reported. */
  speeds: number[];
  /** In seconds on a machine of speed 1. */
  leaseCost: number;
  /** For each job that has a result, its seconds on a machine of speed 1, without the lease's cost. */
  sizes: Map<number, number>;
}

/** The speeds are those that `measuredSpeeds` gave at the round's end. */
export function measureRound(record: RoundRecord): Measures {
  const beliefs = beliefsFrom(record, reportedIn(record).map(sampleOf));
  return measureOn(shownSpeeds(record.prior, record.machines, beliefs), beliefs, record, false);
}

/** By machine. */
export function reportedIn({ machines, leases }: RoundRecord): Lease[][] {
  const reported = machines.map((): Lease[] => []);
  for (const lease of leases) if (lease.report) reported[lease.machine]!.push(lease);
  return reported;
}

/** A job that ran twice is measured by the lease that ended first. */
export function measureOn(
  speeds: number[],
  beliefs: Beliefs,
  record: RoundRecord,
  onlyPassed: boolean,
): Measures {
  const scale = median(speeds.map((speed, machine) => speed / beliefs.paces[machine]!.speed));
  // Single jobs without times cannot be told from their leases' cost, so no more than was expected is taken off.
  const showsCost = record.leases.some(
    ({ jobs, report }) => report && (jobs.length > 1 || report.times[0] !== null),
  );
  const cost = Math.min(scale * beliefs.overhead.cost, showsCost ? Infinity : record.prior.leaseCost);
  const overhead = { ...beliefs.overhead, cost };
  const endOf = ({ startedAt, report }: Lease): number => startedAt + report!.seconds;
  const sizes = new Map<number, number>();
  for (const lease of record.leases.filter(({ report }) => report).sort((a, b) => endOf(a) - endOf(b))) {
    const [report, speed, evidence] = [lease.report!, speeds[lease.machine]!, evidenceOf(record.jobs, lease)];
    const { work } = workIn(evidence ?? { seconds: report.seconds, timed: null }, speed, overhead);
    sharesOf(record.jobs, lease.jobs, report).forEach((share, place) => {
      const [job, passed] = [lease.jobs[place]!, report.passed[place]];
      if ((onlyPassed ? passed : passed !== null) && !sizes.has(job)) sizes.set(job, share * work * speed);
    });
  }
  return { speeds, leaseCost: cost, sizes };
}
