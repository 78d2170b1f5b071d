// Files that would read without error, but probably not as their authors meant.
import { quote, Refusal } from '../../refusal.js';
import type { Layout } from './layout.js';
import type { CsvRecord } from './records.js';

/** "1,40", "2,15", "3,7" with no header are more likely ids and sizes than decimal commas. */
export function refuseNumberedList(cells: string[], records: CsvRecord[]): void {
  const ids = cells.map((cell) => Number(/^(\d+),\d+$/.exec(cell)?.[1]));
  const steps = ids.slice(1).map((id, i) => id - ids[i]!);
  const countsUp = steps.length >= 2 && steps.every((step) => step === 1);
  const rises = steps.length >= 4 && steps.every((step) => step > 0);
  if (!countsUp && !rises) return;
  throw new Refusal(
    'ambiguous_number',
    `Row ${records[0]!.row}: ${quote(cells[0]!)} could be one number or two columns. Add a header, or decimal=comma to the query.`,
  );
}

const TOTAL = /^(grand )?(totals?|sum|summe|gesamt):?$/i;

/** A sheet adds up its values before it rounds them for display. */
const ROUNDING = 0.05;

/** A total would be scheduled as the largest job of all. A filled `last` cell shows that a row is a job. */
export function refuseTotal(records: CsvRecord[], sizes: number[], { name, last }: Layout): void {
  if (records.length < 3) return;
  const sum = sizes.reduce((total, size) => total + size);
  const unnamed = records.filter(({ cells }) => !cells[name]);
  for (const index of [0, records.length - 1]) {
    const record = records[index]!;
    const standsOut =
      record.cells.some((cell) => TOTAL.test(cell.trim())) || (unnamed.length === 1 && unnamed[0] === record);
    const others = sum - sizes[index]!;
    if (standsOut && !record.cells[last] && Math.abs(sizes[index]! - others) <= ROUNDING * others) {
      throw new Refusal(
        'invalid_row',
        `Row ${record.row}: this is the total of the other rows. Remove it, or rename it if it is a job.`,
      );
    }
  }
}
