// Splits CSV text into records with csv-parse. The settings are lenient, since people type and edit these files.
import { CsvError, parse } from 'csv-parse/sync';
import { LIMITS } from '../../limits.js';
import { Refusal } from '../../refusal.js';
import { tooManyJobs } from '../json.js';
import { sampleOf } from '../lines.js';

export interface CsvRecord {
  /** The row's number as a spreadsheet would show it. Empty rows count, and line breaks within quotes do not. */
  row: number;
  cells: string[];
}

/** With this delimiter each line is one cell. No valid file contains NUL, since Postgres cannot store it. */
export const NO_DELIMITER = '\0';

/** The header must be within this many rows of the top. Raising it allows longer titles, and slows detection. */
export const MAX_TITLE_ROWS = 50;

/**
 * The limit on rows, including those of empty cells. It is the height of a whole sheet, all of which a spreadsheet
 * saves if a column was formatted to its end. Raising it lets a file of empty rows take longer to refuse.
 */
const MAX_ROWS = 2 ** 20;

/** Returns the rows that are not empty. With `preview`, it reads only the first rows, and stops quietly at an error. */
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
  // csv-parse creates an Error for each row whose length differs from the first, even when it accepts the row. Most
  // of that cost is the stack trace.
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
