import { CsvError, parse } from 'csv-parse/sync';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import { tooManyJobs } from '../json.js';
import { sampleOf } from '../lines.js';

export interface CsvRecord {
  /** The row as a spreadsheet numbers it. */
  row: number;
  cells: string[];
}

/** Postgres cannot store NUL, so no valid file has one: with this delimiter, a line is one cell. */
export const NO_DELIMITER = '\0';

/** How far down the header may be. */
export const MAX_TITLE_ROWS = 50;

/** A whole sheet, which is what a spreadsheet saves if a column was formatted to its end. */
const MAX_ROWS = 2 ** 20;

/** The rows that are not empty. With `preview`, only the first few, and as far as they can be read. */
export function readRecords(
  text: string,
  delimiter: string,
  { preview = false, hasQuotes = true } = {},
): CsvRecord[] {
  const records: CsvRecord[] = [];
  let seen = 0;
  const collect = (cells: string[], { empty_lines: skipped }: { empty_lines: number }): null => {
    if (++seen > MAX_ROWS || records.length > LIMITS.listJobs + MAX_TITLE_ROWS) throw tooManyJobs();
    if (cells.some((cell) => cell.trim() !== '')) records.push({ row: seen + skipped, cells });
    return null;
  };
  // The parser makes an error for each row of another length, and a stack trace is most of its cost.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    parse(preview ? sampleOf(text) : text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      quote: hasQuotes,
      relax_column_count: true,
      relax_quotes: true,
      skip_empty_lines: true,
      // With tabs as the delimiter, trimming would swallow empty cells.
      trim: delimiter !== '\t',
      to: preview ? MAX_TITLE_ROWS : undefined,
      on_record: collect,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = seen + Number(error.empty_lines) + 1;
    if (!preview)
      throw new Refusal('invalid_row', `Row ${row}: a quoted cell does not end properly. Check its quotes.`);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  return records;
}
