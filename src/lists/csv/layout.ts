import { quote, Refusal } from '../../refusal.js';
import { type ReadOptions, formatHint } from '../format.js';
import { noteOnRows } from '../notes.js';
import { isNumber } from '../numbers.js';
import { type Columns, columnsOf, quoteList, sizeColumn } from './columns.js';
import { guessSizeLabel } from './guess-size-column.js';
import { type CsvRecord, NO_DELIMITER, readRecords } from './records.js';
import { isSize } from './sizes.js';

/** Where the jobs are in a file. */
export interface CsvLayout extends Columns {
  delimiter: string;
  /** The header's row, or 0 if there is none. */
  headerRow: number;
  header: string[];
}

/** The first rows, as one delimiter would have them. */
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

/** Null if the text shows no column of sizes. `declared` is the delimiter of a `sep=` line. */
export function findLayout(
  text: string,
  declared: string | undefined,
  options: ReadOptions,
): CsvLayout | null {
  const previews = previewsOf(text, declared);
  return layoutWithHeader(previews, declared, options) ?? layoutWithoutHeader(text, previews, options);
}

/** For a text in which `findLayout` finds no sizes. Null unless just one column can hold them. */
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

/** The header is the row that names the size column, and the delimiter is the one that reveals it. */
function layoutWithHeader(
  previews: Preview[],
  declared: string | undefined,
  options: ReadOptions,
): CsvLayout | null {
  const isHeader = (record?: CsvRecord): boolean => record !== undefined && sizeColumn(record, options) >= 0;
  const [found] = previews
    .flatMap(({ delimiter, records }) => {
      // A title may be the very word "Duration", so a header is not followed by another.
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

/** Sizes alone, or a name and a size. */
function layoutWithoutHeader(text: string, previews: Preview[], options: ReadOptions): CsvLayout | null {
  if (options.column !== undefined || options.nameColumn !== undefined) return null;
  const bare = { headerRow: 0, last: -1, class: -1, file: -1, notes: [] };
  const [first] = readRecords(text, NO_DELIMITER, { preview: true });
  if (first && isSize(first.cells[0]!))
    return { ...bare, delimiter: NO_DELIMITER, header: [''], size: 0, name: -1 };

  // The comma comes last, since "a;1,5" is not the job "a;1".
  const pairs = previews.findLast(({ records }) => {
    const [name, size = '', ...rest] = records[0]?.cells.map((cell) => cell.trim()) ?? [];
    return name && !isNumber(name) && isSize(size) && rest.every((cell) => cell === '');
  });
  return pairs ? { ...bare, delimiter: pairs.delimiter, header: ['', ''], size: 1, name: 0 } : null;
}

export function noSizeColumn(text: string, options: ReadOptions): Refusal {
  const [widest] = previewsOf(text)
    .flatMap(({ records }) => records.slice(0, 1))
    .sort((a, b) => b.cells.length - a.cells.length);
  if (!widest) return new Refusal('invalid_row', 'No row can be read. Check the quotes in the first.');
  const wanted = options.column === undefined ? '"size" or "duration"' : quote(options.column);
  return new Refusal(
    'invalid_row',
    `Row ${widest.row}: there is no column ${wanted} among ${quoteList(widest.cells)}. ` +
      `Add a header, or name the column of sizes with ${formatHint(options, 'column', '…')}.`,
  );
}
