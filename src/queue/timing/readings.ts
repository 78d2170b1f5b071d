// How fast each machine's own leases say that it is, and how far that can be believed. All is in logarithms.
import { type Evidence, strayOf } from './evidence.js';
import { type Overhead, workIn } from './overhead.js';
import { logOf, sumOf, type Weighted, weightedMedian } from './statistics.js';

export interface Reading {
  /** Of size over time. */
  rate: number;
  variance: number;
  /** The number of jobs behind it. */
  witnesses: number;
}

/** The scatter that was expected counts as so many jobs. */
const WEIGHT_OF_PRIOR = 4;

/** Any one job may have changed by so many of those scatters. This doubt fades fast as others agree. */
const DOUBT_OF_ONE = 1.5;

/** A lease that is so many standard deviations from its machine's middle one counts half. */
const OUTLIER = 2;

/** An outlier still casts doubt while its machine has few leases, though no more than one that is off by this. */
const MAX_DISCORD = 1.5;

/** What no number of jobs removes, since those of one lease share their luck. */
const LEASE_ERROR = 0.05;

/** A start need not go with the speed. A lease that is all start is blurred by so many scatters. */
const BLUR_OF_START = 3;

/** Wrong estimates make short jobs look slow and long ones fast. The weight of the guess that they do not. */
const WEIGHT_OF_NO_TILT = 10;

interface Point extends Weighted {
  grain: number;
}

/** `value` is the rate, in sizes for each `unit` of seconds. */
export function pointOf(lease: Evidence, speed: number, overhead: Overhead, unit: number): Point {
  const { work, isSure } = workIn(lease, speed, overhead);
  const { likelySize, seconds, weight, grain } = lease;
  if (isSure) return { value: logOf(likelySize * (unit / work)), weight, grain };
  // To take a guessed start off a short lease would magnify every error, so it counts as a part of the work.
  const due = overhead.cost + likelySize * unit;
  const blur = BLUR_OF_START * (overhead.cost / due || 0);
  return { value: logOf(due / seconds), weight: 1 / (1 / weight + blur ** 2), grain };
}

/** By machine, with a point for each piece of evidence. A machine without any has no reading. */
export function readingsOf(
  evidence: Evidence[][],
  points: Point[][],
  expectedScatter: number,
): { readings: (Reading | null)[]; scatter: number } {
  const centres = points.map((own) => (own.length > 0 ? weightedMedian(own) : 0));
  const witnesses = evidence.map((leases) => sumOf(leases, (lease) => lease.witnesses));
  const stray = sumOf(points, (own, machine) =>
    sumOf(
      own,
      ({ value, weight }, i) => strayOf(value - centres[machine]!, weight) + evidence[machine]![i]!.stray,
    ),
  );
  const freedom = sumOf(witnesses, (count) => Math.max(0, count - 1));
  const scatter = (WEIGHT_OF_PRIOR * expectedScatter + stray) / (WEIGHT_OF_PRIOR + freedom);

  const trimmed = points.map((own, machine) =>
    own.map(({ value, weight, grain }) => {
      const variance =
        scatter ** 2 / weight + LEASE_ERROR ** 2 + ((value - centres[machine]!) / OUTLIER) ** 2;
      return { value, weight: scatter ** 2 / variance, grain };
    }),
  );
  const means = trimmed.map(meanOf);
  const [tilt, { grain }] = [tiltOf(trimmed, means), meanOf(means.filter(({ weight }) => weight > 0))];
  const readings = means.map((mean, machine) => {
    if (mean.weight === 0) return null;
    const ofOne = (DOUBT_OF_ONE * expectedScatter) / witnesses[machine]!;
    const variance = scatter ** 2 / mean.weight + ofOne ** 2 + discordOf(points[machine]!, centres[machine]!);
    return { rate: mean.value - tilt * (mean.grain - grain), variance, witnesses: witnesses[machine]! };
  });
  return { readings, scatter };
}

function meanOf(points: Point[]): Point {
  const weight = sumOf(points, (point) => point.weight);
  const value = sumOf(points, (point) => point.weight * point.value) / weight;
  return { value, weight, grain: sumOf(points, (point) => point.weight * point.grain) / weight };
}

/** The variance of a mean, going by how far its own points disagree. */
function discordOf(points: Point[], centre: number): number {
  const squares = sumOf(
    points,
    ({ value, weight }) => (weight * Math.min(MAX_DISCORD, Math.abs(value - centre))) ** 2,
  );
  return squares / sumOf(points, ({ weight }) => weight) ** 2;
}

/** How the rate changes with the size of the jobs, within machines. */
function tiltOf(points: Point[][], means: Point[]): number {
  let [covariance, variance] = [0, WEIGHT_OF_NO_TILT];
  for (const [machine, mean] of means.entries()) {
    for (const { value, weight, grain } of points[machine]!) {
      covariance += weight * (grain - mean.grain) * (value - mean.value);
      variance += weight * (grain - mean.grain) ** 2;
    }
  }
  return covariance / variance;
}
