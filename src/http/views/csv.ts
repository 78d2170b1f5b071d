import { stringify } from 'csv-stringify/sync';
import { guardFormula } from '../../lists/formula-guard.js';

/** Rows of CSV that a spreadsheet shows as they are. */
export function csvRows(columns: string[], rows: object[]): string {
  // Quotes keep outer spaces, and hold a name together for a reader that splits on other marks.
  return stringify(rows, {
    columns,
    quoted_match: /[\s;|]/,
    cast: { boolean: String, string: guardFormula },
  });
}
