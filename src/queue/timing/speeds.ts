// Estimates the machines' speeds from their samples, in two steps. Errors are factors, so both work in logarithms.
//
// 1. Each sample gives a *rate*, which is its size divided by the seconds of its work. A machine's rate is the weighted
//    mean of these, in which outliers count for little. It comes with its variance.
// 2. Each rate is shrunk towards the speed that was expected of its machine, by Bayes' rule for normal distributions. A
//    rate with a small variance is believed, and one with a large variance is mostly put down to chance. A deviation
//    that chance cannot explain widens the prior, so a machine that is far off is not held to the expectation.
//
// Only differences between machines are speeds. A factor that all the rates share belongs to the unit of the sizes.
import { type Sample, TIMING_ERROR } from './samples.js';
import { workSeconds } from './startup.js';
import { finiteLog, sumOf, totalWeight, type Weighted, weightedMean, weightedMedian } from './statistics.js';

export interface SpeedEstimate {
  speed: number;
  /** The standard deviation of ln(speed). At 0.1, the speed is known to about 10%. */
  logStdDev: number;
}

/** The logarithm of a machine's rate, and the variance of that logarithm. */
export interface Rate {
  value: number;
  variance: number;
}

/** The expected job noise counts as this many leases. Raising it makes the rule slower to learn the true noise. */
const PRIOR_WEIGHT = 3.5;

/** The error of an untimed startup, as a fraction of it. Raising it learns less from leases that are mostly startup. */
const STARTUP_ERROR = 0.6;

/** A rate that is this many standard deviations from its machine's median counts half. Raising it heeds outliers. */
const OUTLIER_SCALE = 2.8;

/** Any one job may have changed by this many times the job noise. Raising it needs more jobs to show a speed. */
const CHANGE_OF_ONE_JOB = 1.7;

/**
 * The fraction of a squared deviation, beyond its error, that is added to the prior variance. Raising it believes large
 * deviations sooner.
 */
const WEIGHT_OF_SURPRISE = 0.4;

/** One sample's rate as a logarithm, weighted like a job. `unit` only keeps the logarithm free of the unit of time. */
function rateOf(sample: Sample, startup: number, expectedNoise: number, unit: number): Weighted {
  const work = workSeconds(sample, startup);
  // Where a lease is mostly startup, a small error in that is a large one in the work.
  const error = sample.jobSeconds ? 0 : (STARTUP_ERROR * startup) / work;
  const weight = 1 / (1 / sample.corrected.weight + (error / expectedNoise) ** 2);
  // The weight must stay above 0, however short a worker says that the lease was.
  return {
    value: finiteLog(sample.corrected.size * (unit / work)),
    weight: Math.max(Number.EPSILON, weight || 0),
  };
}

/** Step 1. A machine with no sample has no rate. The job noise is estimated on the way, from the residuals. */
export function ratesOf(
  samples: Sample[][],
  startup: number,
  expectedNoise: number,
  unit: number,
): { rates: (Rate | null)[]; jobNoise: number } {
  const points = samples.map((own) => own.map((sample) => rateOf(sample, startup, expectedNoise, unit)));
  const medians = points.map((own) => (own.length > 0 ? weightedMedian(own) : 0));

  // The residuals are summed as absolute values and not as squares, so that one outlier does not dominate.
  const residuals = sumOf(points, (own, machine) =>
    sumOf(own, ({ value, weight }) => Math.abs(value - medians[machine]!) * Math.sqrt(Math.min(1, weight))),
  );
  const degreesOfFreedom = sumOf(points, (own) => Math.max(0, own.length - 1));
  const jobNoise = (PRIOR_WEIGHT * expectedNoise + residuals) / (PRIOR_WEIGHT + degreesOfFreedom);

  const rates = points.map((own, machine) => {
    if (own.length === 0) return null;
    const reweighted = own.map(({ value, weight }) => {
      const outlierPenalty = ((value - medians[machine]!) / OUTLIER_SCALE) ** 2;
      return { value, weight: 1 / (jobNoise ** 2 / weight + TIMING_ERROR ** 2 + outlierPenalty) };
    });
    const change = (CHANGE_OF_ONE_JOB * expectedNoise) / sumOf(samples[machine]!, (one) => one.timedCount);
    return { value: weightedMean(reweighted), variance: 1 / totalWeight(reweighted) + change ** 2 };
  });
  return { rates, jobNoise };
}

/** Step 2. A machine with no rate keeps its expected speed. */
export function speedsFrom(expected: SpeedEstimate[], rates: (Rate | null)[]): SpeedEstimate[] {
  const offsetOf = (machine: number): number => rates[machine]!.value - Math.log(expected[machine]!.speed);
  const offsets = expected.flatMap(({ logStdDev }, machine) =>
    rates[machine]
      ? { value: offsetOf(machine), weight: 1 / (rates[machine].variance + logStdDev ** 2) }
      : [],
  );
  if (offsets.length === 0) return expected;
  const common = weightedMedian(offsets);

  return expected.map(({ speed, logStdDev }, machine) => {
    if (!rates[machine]) return { speed, logStdDev };
    const [deviation, { variance }] = [offsetOf(machine) - common, rates[machine]];
    const priorVariance = logStdDev ** 2 + WEIGHT_OF_SURPRISE * Math.max(0, deviation ** 2 - variance);
    const believed = priorVariance / (priorVariance + variance);
    return { speed: speed * Math.exp(believed * deviation), logStdDev: Math.sqrt(believed * variance) };
  });
}
