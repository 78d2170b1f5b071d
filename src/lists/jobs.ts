// The last step in reading a list. It turns parts (rows that have been assigned to a job) into jobs: it combines
// repeated tests, estimates the sizes that are missing, and sums the parts of each job.
import { quote, Refusal } from '../refusal.js';
import { type Decimal, decimalToNumber, ONE } from '../scheduling/decimal.js';
import { sum } from '../scheduling/integers.js';
import { SIZE } from '../scheduling/quantities.js';
import { isRunByName, type JobPart, type ReadOptions } from './format.js';
import { noteOnNames } from './notes.js';
import { resolveRepeats } from './repeats.js';

export interface SizedJob {
  name: string | null;
  size: Decimal;
  /** False if the whole size is an estimate. */
  isTimed: boolean;
}

export interface JobsWithNotes {
  jobs: SizedJob[];
  notes: string[];
}

export function jobsOf(parts: JobPart[], options: ReadOptions): JobsWithNotes {
  const { by = 'test', repeats } = options;
  // If jobs are run by name, a name must not end up on two machines, so its rows are summed. In a
  // batch or a simulation, two rows with the same name may be two separate jobs.
  const mode = repeats ?? (isRunByName(options) || by !== 'test' ? 'sum' : 'apart');
  const resolved = resolveRepeats(parts, mode, options);
  const { jobs, notes } = estimateSizes(resolved.parts);
  return { jobs: mode === 'apart' ? jobs : sumByName(jobs), notes: [...notes, ...resolved.notes] };
}

/**
 * Makes a job of each part. A part with no size gets the mean of the known sizes, or 1 if none is known, or 0 if it
 * is a skipped test. The mean is computed with integers, so it does not depend on the order of the rows.
 */
export function estimateSizes(parts: Omit<JobPart, 'test'>[]): JobsWithNotes {
  const known = parts.flatMap(({ size, isSetUp }) => (isSetUp ? [] : (size ?? [])));
  const mean = known.length === 0 ? ONE : sum(known) / BigInt(known.length);
  const jobs = parts.map(({ job, size, skipped = false }) => ({
    name: job,
    size: size ?? (skipped ? 0n : mean),
    isTimed: size !== null || skipped,
  }));

  const unknown = parts.filter(({ size }) => size === null);
  const names = (areSkipped: boolean): (string | null)[] =>
    unknown.filter(({ skipped = false }) => skipped === areSkipped).map(({ job }) => job);
  const estimate =
    known.length === 0 ? 'size 1' : `the mean, ${Number(decimalToNumber(mean).toPrecision(6))},`;
  const notes = [
    ...noteOnNames(names(false), 'job', (counted) => `Gave ${estimate} to ${counted} with no usable time`),
    ...noteOnNames(names(true), 'skipped test', (counted) => `Gave size 0 to ${counted} with no time`),
  ];
  return { jobs, notes };
}

/** Merges the jobs that share a name, at the position of the first. Unnamed jobs are never merged. */
function sumByName(jobs: SizedJob[]): SizedJob[] {
  const sums = new Map<string | number, SizedJob>();
  jobs.forEach(({ name, size, isTimed }, i) => {
    const job = sums.get(name || i) ?? { name, size: 0n, isTimed };
    sums.set(name || i, job);
    job.isTimed ||= isTimed;
    job.size += size;
    if (job.size <= SIZE.max) return;
    throw new Refusal('invalid_field', `The sizes of ${quote(name ?? '')} must have a sum ${SIZE.inWords}.`);
  });
  return [...sums.values()];
}
