// Bytes in, jobs and notes out.
import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { type SizeList, sizeListOf } from '../scheduling/size-list.js';
import type { ListFile, ParsedList, ReadOptions, Row } from './format.js';
import { groupRows } from './grouping.js';
import { jobsOf, type JobsWithNotes } from './jobs.js';
import { tooManyJobs } from './json.js';
import { type FileReading, readListFile } from './list-file.js';
import { jobsForNames } from './only.js';
import { withSuiteTimes } from './suite-times.js';

/** Checked jobs, in a form that is cheap to pass between threads. */
export interface JobList {
  sizes: SizeList;
  names: (string | null)[];
  /** The indices of the jobs that had no usable time at all, and got the estimate. */
  unsized: number[];
  notes: string[];
}

export interface SingleList extends JobList, Pick<ParsedList, 'settings' | 'ignoredColumns'> {
  endsWithLast: boolean;
}

export function readJobList(file: ListFile, options: ReadOptions): SingleList {
  const parsed = readListFile(file, options);
  const { rows, settings, ignoredColumns } = parsed;
  const endsWithLast = rows.at(-1)?.last ?? false;
  return { ...joinReadings([parsed], options), settings, ignoredColumns, endsWithLast };
}

/** Several files as one list. With `only`, the list has just those names. */
export function joinReadings(files: FileReading[], options: ReadOptions, only?: string[]): JobList {
  refuseUnusedHints(files);
  const reports = files.map(({ rows }) => rows);
  const { jobs, notes } = only
    ? jobsForNames(reports, only, options)
    : jobsForAllRows(reports.flat(), options);
  if (jobs.length === 0) throw new Refusal('invalid_field', 'The list has no jobs. Give at least one.');
  if (jobs.length > LIMITS.listJobs) throw tooManyJobs();
  return {
    sizes: sizeListOf(jobs),
    names: jobs.map(({ name }) => name),
    unsized: jobs.flatMap(({ isTimed }, i) => (isTimed ? [] : i)),
    notes: [...files.flatMap((parsed) => parsed.notes), ...noteOnUnits(files), ...notes],
  };
}

/** A hint that serves none of the files shows that they are not what the user takes them for. */
function refuseUnusedHints([first, ...others]: FileReading[]): void {
  const unused = first?.idleHints.find((hint) => others.every(({ idleHints }) => idleHints.includes(hint)));
  if (unused)
    throw new Refusal('invalid_field', `${unused} applies to CSV, which this list is not. Leave it out.`);
}

function noteOnUnits(files: FileReading[]): string[] {
  const units = new Set(files.filter(({ rows }) => rows.length > 0).map((parsed) => !parsed.inMilliseconds));
  return units.size > 1
    ? ['Some files are in milliseconds and others may not be. No size was converted.']
    : [];
}

function jobsForAllRows(rows: Row[], options: ReadOptions): JobsWithNotes {
  const grouped = groupRows(rows, options);
  const { jobs, notes } = jobsOf(withSuiteTimes(grouped.parts), options);
  return { jobs, notes: [...grouped.notes, ...notes] };
}
