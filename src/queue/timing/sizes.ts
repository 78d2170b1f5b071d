// Turns a list's first estimates into the sizes that the rule works with, and says how reliable each is.
//
// A user's sizes may be in any unit, so they are divided by their mean: a size of 1 is the mean job. A *new* job has no
// estimate, and gets the size 1.
//
// A job's true size is taken to be its estimate times a random factor. The logarithm of that factor has the variance
// jobNoise² / weight, where `jobNoise` is one number for the whole list, and the *weight* is 1 for a reliable estimate.
import type { ListedJob } from '../records.js';
import { cached, sumOf } from './statistics.js';

/** The arrays are indexed by job. */
export interface Sizes {
  sizes: Float64Array;
  weights: Float64Array;
  isNew: Uint8Array;
  /** Whether nearly all jobs are new, as in a first build. They are then all that there is to learn from. */
  isMostlyNew: boolean;
  /** The mean estimate, in the list's own unit. It is 0 if there are no estimates, or if all are 0. */
  mean: number;
}

/** The smallest size, in mean jobs. It only keeps logarithms finite. Raising it would distort lists with a huge job. */
const MIN_SIZE = 2 ** -80;

/** The fraction of new jobs above which a list is mostly new. Raising it judges speeds by fewer known jobs. */
const MOSTLY_NEW = 3 / 4;

/** The weight of a new job. Raising it makes the rule quicker to call a machine slow when its new jobs were long. */
const WEIGHT_OF_NEW_JOB = 0.025;

/** Short jobs vary most. One of this size, in mean jobs, has the weight ½. Raising it trusts short jobs less. */
const SIZE_OF_HALF_WEIGHT = 0.08;

const cache = new WeakMap<readonly ListedJob[], Sizes>();

export function sizesOf(jobs: readonly ListedJob[]): Sizes {
  return cached(cache, jobs, () => {
    const given = jobs.flatMap(({ size }) => size ?? []);
    const mean = sumOf(given, (size) => size) / given.length || 0;
    // An estimate of 0 was too short to measure, so it counts as half of the smallest that was not.
    const nearZero = given.reduce((min, size) => Math.min(min, size || min), mean) / 2;
    const isNew = Uint8Array.from(jobs, ({ size }) => Number(size === null || mean === 0));
    const sizes = Float64Array.from(jobs, ({ size }, job) =>
      isNew[job] ? 1 : Math.max(MIN_SIZE, (size || nearZero) / mean),
    );
    const weights = sizes.map((size, job) =>
      Math.max(WEIGHT_OF_NEW_JOB, isNew[job] ? 0 : size / (size + SIZE_OF_HALF_WEIGHT)),
    );
    const isMostlyNew = sumOf(jobs, (_, job) => isNew[job]!) > MOSTLY_NEW * jobs.length;
    return { sizes, weights, isNew, isMostlyNew, mean };
  });
}
