// What one reported lease says. Its length tells how fast the machine is, and its jobs' times how to share that out.
import type { Lease, ListedJob } from '../records.js';
import { type Sizes, sizesOf } from './sizes.js';
import { logOf, sumOf, weightedMedian } from './statistics.js';

export interface Evidence {
  seconds: number;
  /** The part of them that its jobs' own times account for, if those can be a part. */
  timed: number | null;
  /** The seconds for which the lease and its results were under way. */
  transit: number;
  /** The sum of its jobs' estimates. */
  size: number;
  /** What that sum should have been, if its typical job was estimated right. */
  likelySize: number;
  /** The logarithm of its typical job's size. */
  grain: number;
  /** How many well estimated jobs it is worth. */
  weight: number;
  /** How many of its jobs could be compared with each other, and the sum of their `strayOf`. */
  witnesses: number;
  stray: number;
}

/** A new job's time says little about a machine, but a first build has nothing else. */
export const WEIGHT_OF_NEW = 0.03;

/** Short jobs vary more from run to run. One of this size counts half, and none for less than a new one. */
const SIZE_OF_HALF_WEIGHT = 0.05;

/** A job that is further off than this, as a logarithm, has changed. That says no more about the rest. */
const MAX_STRAY = 1;

/** Times that add up to more than the lease, beyond rounding, ran side by side. Next to nothing is no measure of it. */
const MAX_TIMED = 1.05;
const MIN_TIMED = 0.02;

export function strayOf(deviation: number, weight: number): number {
  return Math.min(MAX_STRAY, Math.abs(deviation) * Math.sqrt(Math.min(1, weight)));
}

const known = new WeakMap<Lease, Evidence | null>();

/** Null where it says nothing: a job that failed may have ended at once, or hung. */
export function evidenceOf(jobs: readonly ListedJob[], lease: Lease): Evidence | null {
  if (!known.has(lease)) known.set(lease, weigh(sizesOf(jobs), lease));
  return known.get(lease)!;
}

function weigh({ sizes, isNew, isMostlyNew }: Sizes, lease: Lease): Evidence | null {
  const { seconds, passed, times } = lease.report!;
  const ran = lease.jobs.flatMap((job, place) => {
    const [size, time] = [sizes[job]!, times[place] ?? NaN];
    const weight = Math.max(WEIGHT_OF_NEW, isNew[job] ? 0 : size / (size + SIZE_OF_HALF_WEIGHT));
    const tells = passed[place] && (isMostlyNew || !isNew[job]);
    return passed[place] === null ? [] : { size, time, weight, tells };
  });
  if (seconds === 0 || !ran.some(({ tells }) => tells)) return null;

  const [size, total] = [sumOf(ran, (job) => job.size), sumOf(ran, ({ time }) => time)];
  const timed = total > MIN_TIMED * seconds && total < MAX_TIMED * seconds ? Math.min(total, seconds) : null;
  const transit = lease.state === 'reported' ? Math.max(0, lease.endedAt! - lease.startedAt - seconds) : 0;

  const witnesses = total > 0 ? ran.filter(({ tells, time }) => tells && time > 0) : [];
  if (witnesses.length === 0) {
    if (passed.includes(false)) return null;
    const grain = sumOf(ran, (job) => job.size * Math.log(job.size)) / size;
    const weight = 1 / sumOf(ran, (job) => (job.size / size) ** 2 / job.weight);
    return { seconds, timed, transit, size, likelySize: size, grain, weight, witnesses: 1, stray: 0 };
  }

  const implied = witnesses.map((job) => ({
    value: logOf(job.size * (total / job.time)),
    weight: job.weight,
  }));
  const typical = weightedMedian(implied);
  const weight = sumOf(witnesses, (job) => job.weight);
  return {
    seconds,
    timed,
    transit,
    size,
    likelySize: Math.exp(typical),
    grain: sumOf(witnesses, (job) => job.weight * Math.log(job.size)) / weight,
    weight,
    witnesses: witnesses.length,
    stray: sumOf(implied, (job) => strayOf(job.value - typical, job.weight)),
  };
}
