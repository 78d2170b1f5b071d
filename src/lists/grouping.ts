// Tests are timed one by one, but often run by class or by file.
import { Refusal } from '../refusal.js';
import { type JobPart, type Grouping, type ReadOptions, type Row, formatHint } from './format.js';
import { classOf, fileOf } from './ids.js';
import { noteOnNames } from './notes.js';

/** The name of the job that a row belongs to. A test with no file goes by its class, and else by itself. */
export function groupOf(row: Row, by: Grouping = 'test'): string | null {
  if (by === 'test') return row.name;
  const given = row[by];
  if (given === undefined) return row.name && (by === 'file' ? fileOf(row.name) : classOf(row.name));
  return given ?? row.class ?? row.name;
}

export const hasNoFileNames = (rows: Row[]): boolean =>
  rows.length > 0 && rows.every(({ file }) => file === null);

/** Each row as a part of its test, its class or its file, whichever `by` asks for. */
export function groupRows(rows: Row[], options: ReadOptions): { parts: JobPart[]; notes: string[] } {
  const { by = 'test' } = options;
  if (by === 'file' && hasNoFileNames(rows)) {
    throw new Refusal(
      'invalid_row',
      `Row ${rows[0]!.number}: the report names no file for this test or any other. Use ${formatHint(options, 'by', 'class')}.`,
    );
  }
  const parts = rows
    .filter(({ isEmptySuite, skipped }) => !isEmptySuite || (by !== 'test' && !skipped))
    .map((row) => partOf(row, groupOf(row, by), row.name, by !== 'test'));
  return { parts, notes: by === 'file' ? noteOnFiles(rows) : [] };
}

export function partOf(row: Row, job: string | null, test: string | null, isInGroup: boolean): JobPart {
  const { size, skipped, runs, suite } = row;
  return { job, test, size, skipped, runs, suite, isInGroup };
}

function noteOnFiles(rows: Row[]): string[] {
  const jobNamesOf = (subset: Row[]): (string | null)[] => [
    ...new Set(subset.map((row) => groupOf(row, 'file'))),
  ];
  return [
    ...noteOnNames(
      jobNamesOf(rows.filter(({ file }) => file === null)),
      'job',
      (jobs) => `Made ${jobs} of tests for which the report names no file`,
    ),
    ...noteOnNames(
      jobNamesOf(rows.filter(({ fileIsGuessed }) => fileIsGuessed)),
      'file',
      (files) => `Named ${files} after a Python module`,
    ),
  ];
}
