// The first estimates, freed of their unit. A size of 1 is the mean job, which is what a new job counts as.
import type { ListedJob } from '../records.js';
import { sumOf } from './statistics.js';

export interface Sizes {
  /** By job, and all above 0. */
  sizes: Float64Array;
  /** By job, 1 where there is no estimate. Estimates that are all 0 are none. */
  isNew: Uint8Array;
  /** As in a first build. New jobs are then all that there is to learn from. */
  isMostlyNew: boolean;
  /** In the list's own unit. */
  mean: number;
}

/** No job is free, and logarithms need it so. This is below anything that a clock could tell from 0. */
const MIN_SIZE = 2 ** -80;

/** With more new jobs than this part, the known ones are too few to tell the speeds by. */
const MOSTLY = 3 / 4;

const known = new WeakMap<readonly ListedJob[], Sizes>();

export function sizesOf(jobs: readonly ListedJob[]): Sizes {
  if (!known.has(jobs)) known.set(jobs, relativeSizes(jobs));
  return known.get(jobs)!;
}

function relativeSizes(jobs: readonly ListedJob[]): Sizes {
  const mean = sumOf(jobs, ({ size }) => size ?? 0) / sumOf(jobs, ({ size }) => Number(size !== null)) || 0;
  const least = jobs.reduce((smallest, { size }) => (size ? Math.min(smallest, size) : smallest), mean);
  const isNew = new Uint8Array(jobs.map(({ size }) => Number(size === null || mean === 0)));
  const sizes = jobs.map(({ size }, job) =>
    isNew[job] ? 1 : Math.max(MIN_SIZE, (size || least / 2) / mean),
  );
  const isMostlyNew = sumOf(jobs, (_, job) => isNew[job]!) > MOSTLY * jobs.length;
  return { sizes: new Float64Array(sizes), isNew, isMostlyNew, mean };
}
