// From the parts of jobs to jobs: unknown sizes are estimated, and the parts of one job are summed.
import { quote, Refusal } from '../refusal.js';
import { type Decimal, decimalToNumber, ONE } from '../scheduling/decimal.js';
import { sum } from '../scheduling/integers.js';
import { SIZE } from '../scheduling/quantities.js';
import type { JobPart, ReadOptions } from './format.js';
import { noteOnNames } from './notes.js';
import { resolveRepeats } from './repeats.js';

export interface SizedJob {
  name: string | null;
  size: Decimal;
  /** Whether any of its size was given, rather than estimated. */
  isTimed: boolean;
}

export interface JobsWithNotes {
  jobs: SizedJob[];
  notes: string[];
}

export function jobsOf(parts: JobPart[], options: ReadOptions): JobsWithNotes {
  const { purpose, by = 'test', repeats } = options;
  // The jobs of a plan are run by name, so one name cannot be on two machines. A stream may repeat itself.
  const mode = repeats ?? (purpose === 'plan' || by !== 'test' ? 'sum' : 'apart');
  const resolved = resolveRepeats(parts, mode, options);
  const { jobs, notes } = estimateSizes(resolved.parts);
  return { jobs: mode === 'apart' ? jobs : sumByName(jobs), notes: [...notes, ...resolved.notes] };
}

/** The mean is exact to the last place that a size has, so it cannot depend on the order of the rows. */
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

/** Each name keeps its first place. Jobs without one stay apart. */
function sumByName(jobs: SizedJob[]): SizedJob[] {
  const sums = new Map<string | number, SizedJob>();
  jobs.forEach(({ name, size, isTimed }, i) => {
    const job = sums.get(name || i) ?? { name, size: 0n, isTimed };
    sums.set(name || i, job);
    job.isTimed ||= isTimed;
    if ((job.size += size) <= SIZE.max) return;
    throw new Refusal('invalid_field', `The sizes of ${quote(name ?? '')} must have a sum ${SIZE.inWords}.`);
  });
  return [...sums.values()];
}
