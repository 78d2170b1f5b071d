import { stringify } from 'csv-stringify/sync';
import { guardFormula } from '../../lists/formula-guard.js';

/** Formats rows as CSV, with no header. Text that a spreadsheet would run as a formula is escaped. */
export function csvRows(columns: string[], rows: object[]): string {
  // Text with whitespace, ";" or "|" is quoted. That preserves leading and trailing spaces, and keeps a name in one
  // cell for a program that splits on those characters.
  return stringify(rows, {
    columns,
    quoted_match: /[\s;|]/,
    cast: { boolean: String, string: guardFormula },
  });
}
