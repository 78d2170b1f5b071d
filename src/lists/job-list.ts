// The entry point for reading job lists. It turns files into jobs, and into notes that tell the user what was
// guessed, estimated or skipped. The steps are:
//
// 1. Decode each file, detect its format and parse it into rows (list-file.ts).
// 2. Assign each row to a job, either by grouping (grouping.ts) or by matching it to a list of names (only.ts).
// 3. Adjust the times of a class or a file to the time that the report gives for its suite (suite-times.ts).
// 4. Combine repeated tests, estimate missing times, and sum the parts of each job (jobs.ts).
import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { type SizeList, sizeListOf } from '../scheduling/size-list.js';
import type { ListFile, ParsedList, ReadOptions, Row } from './format.js';
import { groupRows } from './grouping.js';
import { jobsOf, type JobsWithNotes } from './jobs.js';
import { tooManyJobs } from './json.js';
import { type ParsedFile, readListFile } from './list-file.js';
import { jobsForNames } from './only.js';
import { withSuiteTimes } from './suite-times.js';

/** Validated jobs, in a form that is cheap to pass between threads. */
export interface JobList {
  sizes: SizeList;
  names: (string | null)[];
  /** The indices of the jobs that had no usable time at all, and whose size is therefore an estimate. */
  unsized: number[];
  notes: string[];
}

/** The jobs of a single file, and what else that file held. */
export interface SingleList extends JobList, Pick<ParsedList, 'settings' | 'ignoredColumns'> {
  /** Whether the final row is marked `last`, which closes a session. */
  endsWithLast: boolean;
  /** The machine of each pinned job, by the job's index. A list with pins has one job for each row. */
  pins: Map<number, string>;
}

export function readJobList(file: ListFile, options: ReadOptions): SingleList {
  const parsed = readListFile(file, options);
  const { rows, settings, ignoredColumns } = parsed;
  const endsWithLast = rows.at(-1)?.last ?? false;
  const pins = new Map<number, string>();
  for (const [i, { pin }] of rows.entries()) if (pin !== undefined) pins.set(i, pin);
  return { ...combineFiles([parsed], options), settings, ignoredColumns, endsWithLast, pins };
}

/**
 * Combines parsed files into one list. If `only` is given, the list has one job for each of those names, and no
 * others.
 */
export function combineFiles(files: ParsedFile[], options: ReadOptions, only?: string[]): JobList {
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

/** Refuses a hint that applies to none of the files, since the files are then not what the user thinks they are. */
function refuseUnusedHints([first, ...others]: ParsedFile[]): void {
  const unused = first?.unusedHints.find((hint) =>
    others.every(({ unusedHints }) => unusedHints.includes(hint)),
  );
  if (unused)
    throw new Refusal(
      'invalid_field',
      `${unused} applies to CSV, but this list is in another format. Leave it out.`,
    );
}

function noteOnUnits(files: ParsedFile[]): string[] {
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
