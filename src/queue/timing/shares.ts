import type { LeaseReport, ListedJob } from '../records.js';

/** Each job's part of a lease's length: by the reported times if all have one, else by the estimates, else equal. */
export function sharesOf(
  list: readonly ListedJob[],
  jobs: number[],
  { passed, times }: LeaseReport,
): number[] {
  const candidates = [times, jobs.map((job) => list[job]!.size), jobs.map(() => 1)];
  for (const candidate of candidates) {
    const weights = candidate.map((weight, place) => (passed[place] === null ? 0 : (weight ?? NaN)));
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    if (total > 0) return weights.map((weight) => weight / total);
  }
  return jobs.map(() => 0);
}
