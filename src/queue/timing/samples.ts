// Turns the report of one lease into a *sample*, which is the observation that all the estimates are made from.
//
// The lease's duration says how fast the machine is. The times that a worker gives for single jobs are less
// trustworthy: they may be missing, leave out the loading of each file, or overlap because the jobs ran in parallel. So
// they are used only to divide the duration, among the jobs and between the jobs and the startup.
import type { Lease, LeaseReport, ListedJob } from '../records.js';
import { sizesOf } from './sizes.js';
import { cached, finiteLog, sumOf, totalWeight, weightedMean, weightedMedian } from './statistics.js';

export interface Duration {
  seconds: number;
  /** The sum of the jobs' own times. It is null unless every job has one, and the sum can be a part of `seconds`. */
  jobSeconds: number | null;
}

export interface Sample extends Duration {
  /** The seconds for which the lease and its results were on their way between the service and the worker. */
  transit: number;
  jobCount: number;
  /** The sum of the jobs' estimates. */
  estimatedSize: number;
  /** The same, corrected by the jobs' own times so that the median job was estimated right. */
  size: number;
  /** How reliable `size` is, where one well-known job has the weight 1. */
  weight: number;
  /** How many jobs had times of their own to correct it with, or else 1. */
  timedCount: number;
}

/** The error of any timing, as a fraction of it. Raising it trusts every lease less, however many jobs it has. */
export const TIMING_ERROR = 0.04;

/**
 * A job's time is ignored if it is more than this many times its whole lease. It can be above 1, because a file's time
 * is the sum of tests that may run in parallel. Raising it lets a wrong time distort the other jobs of its lease.
 */
const MAX_TIME_OVER_LEASE = 4.5;

/** A lease counts half if its jobs disagree about the speed by this much, as a logarithm. Raising it heeds them more. */
const USUAL_SPREAD = 0.4;

/** Each job's own time. It is 0 for a job with no result, and NaN if the time is missing or absurd. */
function jobTimes({ seconds, times, passed }: LeaseReport): number[] {
  return times.map((time, place) => {
    if (passed[place] === null) return 0;
    return time !== null && time <= MAX_TIME_OVER_LEASE * seconds ? time : NaN;
  });
}

export function durationOf(report: LeaseReport): Duration {
  const [seconds, sum] = [report.seconds, sumOf(jobTimes(report), (time) => time)];
  const isPart = sum > TIMING_ERROR * seconds && sum < (1 + TIMING_ERROR) * seconds;
  return { seconds, jobSeconds: isPart ? Math.min(sum, seconds) : null };
}

/** Each job's fraction of a lease's duration: by the jobs' own times if all have one, else by size, else equal. */
export function sharesOf(list: readonly ListedJob[], jobs: number[], report: LeaseReport): number[] {
  for (const measure of [jobTimes(report), jobs.map((job) => list[job]!.size), jobs.map(() => 1)]) {
    const parts = measure.map((part, place) => (report.passed[place] === null ? 0 : (part ?? NaN)));
    const sum = sumOf(parts, (part) => part);
    if (sum > 0) return parts.map((part) => part / sum);
  }
  return jobs.map(() => 0);
}

const cache = new WeakMap<Lease, Sample | null>();

/** Null if the lease says nothing about its machine. The lease must have a report. */
export function sampleOf(list: readonly ListedJob[], lease: Lease): Sample | null {
  return cached(cache, lease, () => {
    const { sizes, weights, isNew, isMostlyNew } = sizesOf(list);
    const { seconds, passed } = lease.report!;
    // A job that failed may have ended at once, or have hung. A new job may be of any size.
    const isEvidence = lease.jobs.map((job, place) => passed[place] && (isMostlyNew || !isNew[job]));
    if (seconds === 0 || !isEvidence.includes(true)) return null;

    const ran = lease.jobs.filter((_, place) => passed[place] !== null);
    const estimatedSize = sumOf(ran, (job) => sizes[job]!);
    const transit = lease.state === 'reported' ? Math.max(0, lease.endedAt! - lease.startedAt - seconds) : 0;
    const sample = { ...durationOf(lease.report!), transit, jobCount: ran.length, estimatedSize };

    // A job that took a fifth of the time implies a lease of five times its size. The median of these claims ignores
    // the few jobs that have changed, which would otherwise be blamed on the machine.
    const times = jobTimes(lease.report!);
    const sum = sumOf(times, (time) => time);
    const claims = lease.jobs
      .map((job, place) => ({ value: finiteLog(sizes[job]! * (sum / times[place]!)), weight: weights[job]! }))
      .filter((_, place) => isEvidence[place] && sum > 0 && times[place]! > 0);
    if (claims.length === 0) {
      // The errors of the estimates partly cancel, so n equal jobs have n times the weight of one.
      const weight = 1 / sumOf(ran, (job) => (sizes[job]! / estimatedSize) ** 2 / weights[job]!);
      return passed.includes(false) ? null : { ...sample, size: estimatedSize, weight, timedCount: 1 };
    }
    const middle = weightedMedian(claims);
    // If the claims disagree, as those of two jobs often do, the median may be the one that has changed.
    const spread = weightedMean(
      claims.map(({ value, weight }) => ({ value: Math.abs(value - middle), weight })),
    );
    const [size, weight] = [Math.exp(middle), totalWeight(claims) / (1 + (spread / USUAL_SPREAD) ** 2)];
    // A job that failed may have hung, so the estimates then say nothing about how long the lease should have taken.
    if (passed.includes(false)) sample.estimatedSize = size;
    return { ...sample, size, weight, timedCount: claims.length };
  });
}
