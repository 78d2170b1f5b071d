// Checks for CSV files that would parse without an error, but probably not as their authors meant.
import { quote, Refusal } from '../../refusal.js';
import { type ReadOptions, formatHint, readsAsUpTo } from '../format.js';
import { normalise, withoutUnit } from './columns.js';
import type { CsvLayout } from './layout.js';
import type { CsvRecord } from './records.js';
import { secondsIn } from './sizes.js';

/**
 * In a file with no header, "1,40" or "1 600" could be one number, or an id followed by a size. If every row has that
 * form, the file is refused when the first numbers look like ids: three or more that count up by one, or five or more
 * that keep rising. Otherwise each row is one number, and the returned note says so.
 */
export function checkNumberedList(records: CsvRecord[], layout: CsvLayout, options: ReadOptions): string[] {
  if (layout.headerRow > 0 || layout.size > 0 || options.decimal) return [];
  const grouped = readsAsUpTo('1.1', options) ? /^(\d+)[, ]\d+$/ : /^(\d+)(?:[, ]\d+)+$/;
  const ids = records.map(({ cells }) => Number(grouped.exec(cells[0]!.trim())?.[1]));
  if (ids.some(Number.isNaN)) return [];

  const { row, cells } = records[0]!;
  const cell = cells[0]!.trim();
  const steps = ids.slice(1).map((id, i) => id - ids[i]!);
  const countsUp = steps.length >= 2 && steps.every((step) => step === 1);
  const rises = steps.length >= 4 && steps.every((step) => step > 0);
  if (!countsUp && !rises)
    return [`Rows such as ${quote(cell)} were read as one number. For two columns, add a header.`];
  const hint = formatHint(options, 'decimal', cell.includes(',') ? 'comma' : 'point');
  throw new Refusal(
    'ambiguous_number',
    `Row ${row}: ${quote(cell)} could be one number or two columns. Add a header, or add ${hint} if it is one number.`,
  );
}

const UNIT_HEADERS = ['unit', 'units', 'unittype', 'usageunit', 'uom'];
const STORAGE = /^([kmgt]i?b|(kilo|mega|giga|tera)?bytes?)\b/i;

/**
 * Refuses a table whose "unit" column shows that the sizes are not comparable, as in a bill that lists minutes beside
 * gigabyte-hours. Such a column could also name a department, so one of its values must be a unit of time or storage.
 */
export function refuseMixedUnits(records: CsvRecord[], { header, size }: CsvLayout): void {
  const column = header.findIndex((label) => UNIT_HEADERS.includes(normalise(label)));
  const hasOwnUnit = withoutUnit(header[size]!) !== normalise(header[size]!);
  if (column < 0 || column === size || hasOwnUnit) return;

  const unitOf = ({ cells }: CsvRecord): string => cells[column]?.trim().toLowerCase() ?? '';
  const canonicalUnitOf = (record: CsvRecord): unknown =>
    secondsIn(unitOf(record)) ?? unitOf(record).replace(/s$/, '');
  const filled = records.filter(unitOf);
  const [first] = filled;
  const other = first && filled.find((record) => canonicalUnitOf(record) !== canonicalUnitOf(first));
  const isMeasure = (unit: string): boolean => secondsIn(unit) !== null || STORAGE.test(unit);
  if (!other || !filled.map(unitOf).some(isMeasure)) return;
  throw new Refusal(
    'invalid_row',
    `Row ${other.row}: its unit is ${quote(unitOf(other))}, but that of row ${first.row} is ${quote(unitOf(first))}. ` +
      'Keep only the rows of one unit.',
  );
}
