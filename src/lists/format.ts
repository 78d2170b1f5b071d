// The types that the readers of job lists share. A job list is a file of job sizes or test timings, such as a CSV, a
// JSON document or a test report. The reader of each `Format` turns the file's text into rows. Each `Row` then
// becomes a `JobPart`, which says which job the row belongs to, and the parts are summed into jobs. job-list.ts runs
// these steps, and docs/job-lists.md describes the formats.
import { Refusal } from '../refusal.js';
import type { Decimal } from '../scheduling/decimal.js';

export type FormatName = 'junit' | 'go-test' | 'json-lines' | 'json' | 'csv' | 'runtime-log';

export interface ListFile {
  bytes: Uint8Array;
  /** The format that the sender declared, for example with a Content-Type. The content can overrule it. */
  format?: FormatName;
  charset?: string;
}

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const GROUPINGS = ['test', 'class', 'file'] as const;
export type Grouping = (typeof GROUPINGS)[number];

export const REPEATS = ['sum', 'mean'] as const;
export type Repeats = (typeof REPEATS)[number];

/** Options with which the user settles what the file itself leaves open. */
export interface Hints {
  /** The header of the CSV column that holds the sizes. */
  column?: string;
  /** The header of the CSV column that holds the names. */
  nameColumn?: string;
  decimal?: DecimalMark;
  /** Whether a job is one test, one class or one file. */
  by?: Grouping;
  /** How to combine the times of a test that occurs more than once. */
  repeats?: Repeats;
}

export interface ReadOptions extends Hints {
  /**
   * What the list is for: a `batch` is stored in a session, a `simulation` is not, and a `plan` splits it by name. A
   * `queue` takes what a plan does, and also names alone.
   */
  purpose: 'batch' | 'simulation' | 'plan' | 'queue';
  /** Whether the user gives hints in a URL's query (the default) or as flags. Messages name a hint in that form. */
  hintsAre?: 'query' | 'flags';
  /**
   * Reads the file as an earlier release did, bugs included. An idempotency key is stored with a fingerprint of the
   * jobs as they were read, so a retry of a batch that such a release stored must be read in the same way.
   */
  asRelease?: Release;
  /**
   * Asks a test report for its failures too, as `lastcall run` does. The rows then include files that failed to load or
   * that have no tests, and their names are not checked, because none is stored.
   */
  withFailures?: boolean;
}

/** Whether the jobs will be run by name. Their order then does not matter, and a named job may lack a size. */
export const isRunByName = ({ purpose }: ReadOptions): boolean => purpose === 'plan' || purpose === 'queue';

/** The earlier releases that read some files differently from this one, latest first. */
export const RELEASES = ['1.2', '1.1', '1.0'] as const;
export type Release = (typeof RELEASES)[number];

/** Whether the file is to be read as `release`, or an even earlier one, read it. */
export function readsAsUpTo(release: Release, { asRelease }: Pick<ReadOptions, 'asRelease'>): boolean {
  return asRelease !== undefined && RELEASES.indexOf(asRelease) >= RELEASES.indexOf(release);
}

/** A group of tests for which a report gives a time of its own, such as a JUnit `<testsuite>` or a Go package. */
export interface ReportSuite {
  name?: string;
  size: Decimal | null;
  /** How many runs `size` is the sum of, if several. */
  runs?: number;
  parent?: ReportSuite;
}

/** One entry of a file: a job, or a test with its time. */
export interface Row {
  /** The number by which the user can find the row: its line in the file, or its position in a JSON list. */
  number: number;
  name: string | null;
  /** Null if it is unknown. */
  size: Decimal | null;
  /** How many runs `size` is the sum of, if several. */
  runs?: number;
  /** Whether the user marked this job as the last of its session. */
  last?: boolean;
  /** The name of the machine that the job is pinned to. Only a batch in JSON can have one. */
  pin?: string;
  skipped?: boolean;
  /** `file` and `class` are undefined if the format has no such field, and null if only this row or report lacks it. */
  file?: string | null;
  class?: string | null;
  /** Whether `file` was derived from the name of a Python module. */
  fileIsGuessed?: boolean;
  suite?: ReportSuite;
  /** Whether the row stands for a file or a package that ran no tests, and not for a test. */
  isEmptySuite?: boolean;
  /** The error of a test that failed, which may be empty. It is set only if `withFailures` is. */
  failure?: string;
  /** Whether the test started but has no outcome, because it ended the process. It is set only if `withFailures` is. */
  isUnfinished?: boolean;
}

/** A row that has been assigned to a job. A job's size is the sum of its parts. */
export interface JobPart extends Pick<Row, 'size' | 'skipped' | 'runs' | 'suite'> {
  /** The name of the job. */
  job: string | null;
  /** Identifies the test within its job. Parts with the same `job` and `test` are repeated runs of one test. */
  test: string | null;
  /** Whether the job is a class, a file or a folder, rather than the test itself. */
  isInGroup?: boolean;
  /** Whether this part is the time that a suite spent outside its tests. See suite-times.ts. */
  isSetUp?: boolean;
}

/** What the reader of a format returns. */
export interface ParsedList {
  rows: Row[];
  /** Sentences that tell the user what was guessed or skipped. */
  notes?: string[];
  /** The fields that a JSON request has beside `jobs`. The caller must validate them. */
  settings?: Record<string, unknown>;
  ignoredColumns?: string[];
  /** Whether the sizes are known to be in milliseconds. Most formats use seconds. */
  inMilliseconds?: boolean;
  /** Whether the report says that pytest wrote it. */
  isFromPytest?: boolean;
}

export interface Format {
  /** The format's name in the error message that lists the known formats. */
  title: string;
  /** The hints that apply to this format, besides `by` and `repeats`, which apply to all. */
  supportedHints?: (keyof Hints)[];
  /**
   * Whether the text is in this format. The test must be quick, so it parses only the start of the text. `declared`
   * is the format that the sender declared, and decides cases that could go either way.
   */
  recognises: (text: string, options: ReadOptions, declared?: FormatName) => boolean;
  /** A more lenient test, which is used only if no format recognises the text. */
  resembles?: (text: string, options: ReadOptions) => boolean;
  read: (text: string, options: ReadOptions, declared?: FormatName) => ParsedList;
}

/** Thrown by a reader that finds, while parsing, that the file is not in its format after all. */
export class UnknownFormat extends Refusal {}

/** Writes a hint as the user would type it: `?nameColumn=test`, or `--name-column test`. */
export function formatHint({ hintsAre }: ReadOptions, hint: keyof Hints, value?: string): string {
  if (hintsAre !== 'flags') return value === undefined ? hint : `?${hint}=${value}`;
  const flag = `--${hint.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}`;
  return value === undefined ? flag : `${flag} ${value}`;
}

/** Runs `read`. If it throws a `Refusal`, this throws one that starts with the row's number. */
export function inRow<T>(number: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const code = error.code === 'ambiguous_number' ? error.code : 'invalid_row';
    throw new Refusal(code, `Row ${number}: ${error.message}`);
  }
}
