// Estimates the machines' speeds from their samples, in two steps. Errors are factors, so both work in logarithms.
//
// 1. Each sample gives a *rate*, which is its size divided by the seconds of its work. A machine's rate is the weighted
//    mean of these, in which outliers count for little. It comes with its variance.
// 2. Each rate is shrunk towards the speed that was expected of its machine, by Bayes' rule for normal distributions. A
//    rate with a small variance is believed, and one with a large variance is mostly put down to chance.
//
// The two kinds of mistake are not alike. A machine that is wrongly thought slow only gets small leases until the next
// report. One that is wrongly thought fast attracts the largest jobs, and they are never moved. So step 2 is quick to
// believe that a machine is slow, and needs several jobs to believe that it is fast.
//
// Only differences between machines are speeds. A factor that all the rates share belongs to the unit of the sizes.
import { type Sample, TIMING_ERROR } from './samples.js';
import { workSeconds } from './startup.js';
import { finiteLog, sumOf, totalWeight, weightedMean, weightedMedian } from './statistics.js';

export interface SpeedEstimate {
  speed: number;
  /** The standard deviation of ln(speed). At 0.1, the speed is known to about 10%. */
  logStdDev: number;
}

/** The logarithm of a machine's rate, and the variance of that logarithm. */
export interface Rate {
  value: number;
  variance: number;
  /** How many separate timings it rests on. */
  count: number;
}

/** The expected job noise counts as this many leases. Raising it makes the rule slower to learn the true noise. */
const PRIOR_WEIGHT = 3.5;

/** A rate that is this many standard deviations from its machine's median counts half. Raising it heeds outliers. */
const OUTLIER_SCALE = 2.8;

/**
 * A deviation that rests on one job may be that job's own change. This fraction of it counts as its error, and it falls
 * with the number of jobs. Raising these needs more jobs to show that a machine is fast, or slow.
 */
const DOUBT_IF_FAST = 0.9;
const DOUBT_IF_SLOW = 0.3;

/**
 * This fraction of a slow machine's squared deviation is added to the prior variance, so that one that is far off is not
 * held to the expectation. Raising it believes slowness sooner.
 */
const WEIGHT_OF_SLOWNESS = 0.1;

/**
 * Step 1. A machine with no sample has no rate. The job noise is estimated on the way, from the expected `noise` and the
 * residuals. `unit` only keeps the logarithms free of the unit of time.
 */
export function ratesOf(samples: Sample[][], startup: number, noise: number, unit: number): (Rate | null)[] {
  const rateOf = (sample: Sample): number => finiteLog(sample.size * (unit / workSeconds(sample, startup)));
  const points = samples.map((own) => own.map((one) => ({ value: rateOf(one), weight: one.weight })));
  const medians = points.map((own) => (own.length > 0 ? weightedMedian(own) : 0));

  // The residuals are summed as absolute values and not as squares, so that one outlier does not dominate.
  const residuals = sumOf(points, (own, machine) =>
    sumOf(own, ({ value, weight }) => Math.abs(value - medians[machine]!) * Math.sqrt(Math.min(1, weight))),
  );
  const degreesOfFreedom = sumOf(points, (own) => Math.max(0, own.length - 1));
  const jobNoise = (PRIOR_WEIGHT * noise + residuals) / (PRIOR_WEIGHT + degreesOfFreedom);

  return points.map((own, machine) => {
    if (own.length === 0) return null;
    const reweighted = own.map(({ value, weight }) => {
      const outlierPenalty = ((value - medians[machine]!) / OUTLIER_SCALE) ** 2;
      return { value, weight: 1 / (jobNoise ** 2 / weight + TIMING_ERROR ** 2 + outlierPenalty) };
    });
    const count = sumOf(samples[machine]!, ({ timedCount }) => timedCount);
    return { value: weightedMean(reweighted), variance: 1 / totalWeight(reweighted), count };
  });
}

/** Step 2. A machine with no rate keeps its expected speed. */
export function speedsFrom(expected: SpeedEstimate[], rates: (Rate | null)[]): SpeedEstimate[] {
  const offsetOf = (machine: number): number => rates[machine]!.value - Math.log(expected[machine]!.speed);
  const offsets = rates.flatMap((rate, i) =>
    rate ? { value: offsetOf(i), weight: 1 / (rate.variance + expected[i]!.logStdDev ** 2) } : [],
  );
  if (offsets.length === 0) return expected;
  const common = weightedMedian(offsets);
  // The first machine to report is compared only with itself. This part of its uncertainty waits for the others.
  const uncompared = 1 / offsets.length - 1 / expected.length;

  return expected.map(({ speed, logStdDev }, machine) => {
    const rate = rates[machine];
    if (!rate) return { speed, logStdDev };
    const deviation = offsetOf(machine) - common;
    const doubt = deviation > 0 ? DOUBT_IF_FAST : DOUBT_IF_SLOW;
    const variance = rate.variance + ((doubt * deviation) / rate.count) ** 2;
    const priorVariance = logStdDev ** 2 + WEIGHT_OF_SLOWNESS * Math.min(0, deviation) ** 2;
    const believed = priorVariance / (priorVariance + variance);
    const remaining = believed * variance + uncompared * logStdDev ** 2;
    return { speed: speed * Math.exp(believed * deviation), logStdDev: Math.sqrt(remaining) };
  });
}
