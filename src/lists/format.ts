// What every format of list has in common.
import { Refusal } from '../refusal.js';
import type { Decimal } from '../scheduling/decimal.js';

export type FormatName = 'junit' | 'go-test' | 'json-lines' | 'json' | 'csv' | 'runtime-log';

export interface ListFile {
  bytes: Uint8Array;
  /** What the sender says that it is. */
  format?: FormatName;
  charset?: string;
}

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export const GROUPINGS = ['test', 'class', 'file'] as const;
export type Grouping = (typeof GROUPINGS)[number];

export const REPEATS = ['sum', 'mean'] as const;
export type Repeats = (typeof REPEATS)[number];

/** What a user may say about a list that the list does not show. */
export interface Hints {
  column?: string;
  nameColumn?: string;
  decimal?: DecimalMark;
  by?: Grouping;
  repeats?: Repeats;
}

export interface ReadOptions extends Hints {
  purpose: 'batch' | 'simulation' | 'plan';
  /** Where the user gives hints, so that a refusal can spell its cure. The default is a query. */
  hintsAre?: 'query' | 'flags';
  /** Reads as that release did, faults included. The idempotency keys that it stored stand for that reading. */
  asRelease?: Release;
}

/** Those that read some list otherwise than today, the latest first. */
export const RELEASES = ['1.1', '1.0'] as const;
export type Release = (typeof RELEASES)[number];

/** Tests that a report has timed together. */
export interface ReportSuite {
  name?: string;
  size: Decimal | null;
  /** How many runs `size` is the sum of, if several. */
  runs?: number;
  parent?: ReportSuite;
}

export interface Row {
  /** As the user would count: the line of a file, or the place in a JSON list. */
  number: number;
  name: string | null;
  /** Null if it is unknown. */
  size: Decimal | null;
  /** How many runs `size` is the sum of, if several. */
  runs?: number;
  last?: boolean;
  skipped?: boolean;
  /** Undefined where the format has no such thing, and null where this row lacks it. */
  file?: string | null;
  class?: string | null;
  fileIsGuessed?: boolean;
  suite?: ReportSuite;
  /** It is no test, but a file or a package that ran none. */
  isEmptySuite?: boolean;
}

/** A row, once it is known which job it belongs to. */
export interface JobPart extends Pick<Row, 'size' | 'skipped' | 'runs' | 'suite'> {
  job: string | null;
  /** Parts of one job with the same `test` are repeats. */
  test: string | null;
  /** Whether its job is a class, a file or a folder, rather than the test itself. */
  isInGroup?: boolean;
  /** The time that a suite spent outside its tests. */
  isSetUp?: boolean;
}

export interface ParsedList {
  rows: Row[];
  notes?: string[];
  /** The fields beside `jobs` in JSON, unchecked. */
  settings?: Record<string, unknown>;
  ignoredColumns?: string[];
  /** Most formats count in seconds. */
  inMilliseconds?: boolean;
}

export interface Format {
  /** For the message that lists the known formats. */
  title: string;
  /** The hints that mean something here, besides `by` and `repeats`. */
  supportedHints?: (keyof Hints)[];
  /** Is quick, and parses only the start. `declared` is what the sender called it, which settles close calls. */
  recognises: (text: string, options: ReadOptions, declared?: FormatName) => boolean;
  /** A weaker test, which is asked only if no format recognises the text. */
  resembles?: (text: string, options: ReadOptions) => boolean;
  read: (text: string, options: ReadOptions) => ParsedList;
}

/** Thrown by a reader that finds, on a closer look, that the file is not of its format at all. */
export class UnknownFormat extends Refusal {}

/** A hint as the user would type it: `?nameColumn=test`, or `--name-column test`. */
export function formatHint({ hintsAre }: ReadOptions, hint: keyof Hints, value?: string): string {
  if (hintsAre !== 'flags') return value === undefined ? hint : `?${hint}=${value}`;
  const flag = `--${hint.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`)}`;
  return value === undefined ? flag : `${flag} ${value}`;
}

/** Runs `read`, and adds the row's number to a refusal. */
export function inRow<T>(number: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const code = error.code === 'ambiguous_number' ? error.code : 'invalid_row';
    throw new Refusal(code, `Row ${number}: ${error.message}`);
  }
}
