// Detects the layout of a CSV: its delimiter, the row of its header, and what its columns hold. The first rows are
// parsed with each possible delimiter, and the delimiter that reveals a column of sizes wins. A file with no header
// must have either sizes alone, or a name and a size in each row.
import { quote, Refusal } from '../../refusal.js';
import { type ReadOptions, formatHint } from '../format.js';
import { noteOnRows } from '../notes.js';
import { isNumber } from '../numbers.js';
import { type Columns, columnsOf, quoteList, sizeColumn } from './columns.js';
import { guessSizeLabel } from './guess-size-column.js';
import { type CsvRecord, NO_DELIMITER, readRecords } from './records.js';
import { isSize } from './sizes.js';
import { adviceOnMissingTimes } from './tools.js';

export interface CsvLayout extends Columns {
  delimiter: string;
  /** The number of the header's row, counted from 1, or 0 if there is no header. */
  headerRow: number;
  header: string[];
}

/** The first rows of the file, parsed with one candidate delimiter. */
interface Preview {
  delimiter: string;
  records: CsvRecord[];
}

function previewsOf(text: string, declared?: string): Preview[] {
  const delimiters = declared ? [declared] : [',', ';', '\t', '|'];
  return delimiters.map((delimiter) => ({
    delimiter,
    records: readRecords(text, delimiter, { preview: true }),
  }));
}

/** Returns null if no column of sizes is found. `declared` is the delimiter if it is known, as from a `sep=` line. */
export function findLayout(
  text: string,
  declared: string | undefined,
  options: ReadOptions,
): CsvLayout | null {
  const previews = previewsOf(text, declared);
  return layoutWithHeader(previews, declared, options) ?? layoutWithoutHeader(text, previews, options);
}

/** The fallback for when `findLayout` finds no sizes. Returns null unless exactly one column could hold them. */
export function guessLayout(
  text: string,
  declared: string | undefined,
  options: ReadOptions,
): CsvLayout | null {
  if (options.column !== undefined) return null;
  const widthOf = ({ records }: Preview): number => records.at(-1)?.cells.length ?? 0;
  for (const preview of previewsOf(text, declared).sort((a, b) => widthOf(b) - widthOf(a))) {
    const column = guessSizeLabel(preview.records);
    const layout = column === null ? null : layoutWithHeader([preview], declared, { ...options, column });
    if (!layout) continue;
    const note = `The sizes are from ${quote(column!)}, the only column of amounts. To use another, add ${formatHint(options, 'column', '…')}.`;
    return { ...layout, notes: [...layout.notes, note] };
  }
  return null;
}

/** The header is the first row that names the size column. If several delimiters find one, the widest header wins. */
function layoutWithHeader(
  previews: Preview[],
  declared: string | undefined,
  options: ReadOptions,
): CsvLayout | null {
  const isHeader = (record?: CsvRecord): boolean => record !== undefined && sizeColumn(record, options) >= 0;
  const [found] = previews
    .flatMap(({ delimiter, records }) => {
      // A title above the table may be just the word "Duration". So a row of one cell is not the header if the next
      // row could be.
      const header = records.find(
        (record, i) => isHeader(record) && (record.cells.length > 1 || !isHeader(records[i + 1])),
      );
      return header ? [{ delimiter, header, above: records.filter(({ row }) => row < header.row) }] : [];
    })
    .sort((a, b) => b.header.cells.length - a.header.cells.length);
  if (!found) return null;

  const { cells, row } = found.header;
  const columns = columnsOf(found.header, options);
  const jobAboveHeader = found.above.find(
    (record) => record.cells.length === cells.length && isNumber(record.cells[columns.size]!),
  );
  if (jobAboveHeader) {
    throw new Refusal(
      'invalid_row',
      `Row ${jobAboveHeader.row}: this looks like a job, but the header is below it, in row ${row}.`,
    );
  }
  const titles = found.above.map((record) => record.row);
  const notes = [...noteOnRows(titles, (rows) => `Skipped ${rows} above the header`), ...columns.notes];
  const delimiter = cells.length === 1 && !declared ? NO_DELIMITER : found.delimiter;
  return { ...columns, delimiter, headerRow: row, header: cells, notes };
}

/** The layout of a file whose first row is a size alone, or a name and a size. */
function layoutWithoutHeader(text: string, previews: Preview[], options: ReadOptions): CsvLayout | null {
  if (options.column !== undefined || options.nameColumn !== undefined) return null;
  const bare = { headerRow: 0, last: -1, class: -1, file: -1, notes: [] };
  const [first] = readRecords(text, NO_DELIMITER, { preview: true });
  if (first && isSize(first.cells[0]!))
    return { ...bare, delimiter: NO_DELIMITER, header: [''], size: 0, name: -1 };

  // Search backwards so that the comma is tried last: "a;1,5" is the job "a" of size 1.5, and not "a;1" of size 5.
  const pairs = previews.findLast(({ records }) => {
    const [name, size = '', ...rest] = records[0]?.cells.map((cell) => cell.trim()) ?? [];
    return name && !isNumber(name) && isSize(size) && rest.every((cell) => cell === '');
  });
  return pairs ? { ...bare, delimiter: pairs.delimiter, header: ['', ''], size: 1, name: 0 } : null;
}

/** The error for a file in which no layout was found. */
export function noSizeColumn(text: string, options: ReadOptions): Refusal {
  const [widest] = previewsOf(text)
    .flatMap(({ records }) => records.slice(0, 1))
    .sort((a, b) => b.cells.length - a.cells.length);
  if (!widest) return new Refusal('invalid_row', 'No row can be read. Check the quotes in the first row.');
  for (const { row, cells } of options.column === undefined
    ? readRecords(text, NO_DELIMITER, { preview: true })
    : []) {
    const advice = adviceOnMissingTimes(cells.join(' '));
    if (advice) return new Refusal('invalid_row', `Row ${row}: ${advice}`);
  }
  const wanted = options.column === undefined ? '"size" or "duration"' : quote(options.column);
  return new Refusal(
    'invalid_row',
    `Row ${widest.row}: there is no column ${wanted} among ${quoteList(widest.cells)}. ` +
      `Add a header, or name the column of sizes with ${formatHint(options, 'column', '…')}.`,
  );
}
