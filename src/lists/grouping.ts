// A report times each test, but tests are often run a class or a file at a time. This file assigns each row to a job
// according to the option `by`: the test itself, its class, or its file.
import { Refusal } from '../refusal.js';
import {
  type JobPart,
  type Grouping,
  type ReadOptions,
  type Row,
  formatHint,
  readsAsUpTo,
} from './format.js';
import { classOf, fileOf } from './ids.js';
import { noteOnNames } from './notes.js';

/**
 * The name of the job that a row belongs to, or null if the row has no name.
 *
 * A row's class or file is undefined if its format has no such field, and is then taken from the test's name. It is
 * null if only this row lacks it, and the test's class or its own name then stands in.
 */
export function groupOf(row: Row, by: Grouping = 'test'): string | null {
  if (by === 'test') return row.name;
  const given = row[by];
  if (given === undefined) return row.name && (by === 'file' ? fileOf(row.name) : classOf(row.name));
  return given ?? row.class ?? row.name;
}

export const hasNoFileNames = (rows: Row[]): boolean =>
  rows.length > 0 && rows.every(({ file }) => file === null);

/** Makes each row a part of a job. A suite with no tests counts only if jobs are classes or files, and it was not skipped. */
export function groupRows(rows: Row[], options: ReadOptions): { parts: JobPart[]; notes: string[] } {
  const { by = 'test' } = options;
  if (by === 'file' && hasNoFileNames(rows)) {
    throw new Refusal(
      'invalid_row',
      `Row ${rows[0]!.number}: the report names no file for this test or any other. Use ${formatHint(options, 'by', 'class')}.`,
    );
  }
  const isCounted = ({ isEmptySuite, skipped }: Row): boolean => !isEmptySuite || (by !== 'test' && !skipped);
  const parts = rows.filter(isCounted).map((row) => partOf(row, groupOf(row, by), row.name, by !== 'test'));
  if (by === 'test') return { parts, notes: [] };
  return { parts, notes: by === 'file' ? noteOnFiles(rows) : noteOnClasses(rows, options) };
}

export function partOf(row: Row, job: string | null, test: string | null, isInGroup: boolean): JobPart {
  const { size, skipped, runs, suite } = row;
  return { job, test, size, skipped, runs, suite, isInGroup };
}

function noteOnClasses(rows: Row[], options: ReadOptions): string[] {
  // A retry gets the answer that the earlier release gave, which had no such note.
  if (readsAsUpTo('1.2', options)) return [];
  const names = rows.filter((row) => row.class === null && !row.isEmptySuite).map(({ name }) => name);
  return noteOnNames(
    names,
    'test',
    (tests) => `A test with no class stays a job of its own, and the report names no class for ${tests}`,
  );
}

function noteOnFiles(rows: Row[]): string[] {
  const jobNamesOf = (subset: Row[]): (string | null)[] => [
    ...new Set(subset.map((row) => groupOf(row, 'file'))),
  ];
  return [
    ...noteOnNames(
      jobNamesOf(rows.filter(({ file }) => file === null)),
      'job',
      (jobs) =>
        `The report names no file for some tests, so a class or a test stands in for the file in ${jobs}`,
    ),
    ...noteOnNames(
      jobNamesOf(rows.filter(({ fileIsGuessed }) => fileIsGuessed)),
      'file',
      (files) => `Guessed the path of ${files} from the name of a Python module`,
    ),
  ];
}
