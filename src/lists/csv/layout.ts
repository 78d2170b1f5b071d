import { quote, Refusal } from '../../refusal.js';
import { isNumber } from '../numbers.js';
import { type CsvRecord, NO_DELIMITER, readRecords } from './records.js';

/** Where the jobs are in a file. Columns are indices, and -1 where the file has none. */
export interface Layout {
  delimiter: string;
  /** The header's row, or 0 for a bare column of numbers. */
  headerRow: number;
  header: string[];
  size: number;
  name: number;
  last: number;
}

/** Ignores case, spacing and punctuation. */
const normalise = (label: string): string =>
  label
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\-"']/g, '');

/** "Duration (s)" is a duration. */
const withoutUnit = (label: string): string => normalise(label).replace(/[([][^()[\]]{0,20}[)\]]$/, '');

/** The header is the row that names the size column, and the delimiter is the one that reveals it. */
export function findLayout(text: string, declared: string | undefined, column: string | undefined): Layout {
  const sizeColumn = ({ cells, row }: CsvRecord): number => {
    if (column !== undefined) return columnOf(cells, row, (cell) => normalise(cell) === normalise(column));
    const named = columnOf(cells, row, (cell) => withoutUnit(cell) === 'size');
    return named >= 0 ? named : columnOf(cells, row, (cell) => withoutUnit(cell) === 'duration');
  };

  const previews = (declared ? [declared] : [',', ';', '\t', '|']).map((delimiter) => ({
    delimiter,
    records: readRecords(text, delimiter, true),
  }));
  const [found] = previews
    .flatMap(({ delimiter, records }) => {
      // A title may be the very word "Duration", so a header is not followed by another.
      const isHeader = (record?: CsvRecord): boolean => record !== undefined && sizeColumn(record) >= 0;
      const header = records.find(
        (record, i) => isHeader(record) && (record.cells.length > 1 || !isHeader(records[i + 1])),
      );
      return header ? [{ delimiter, header, above: records.filter(({ row }) => row < header.row) }] : [];
    })
    .sort((a, b) => b.header.cells.length - a.header.cells.length);
  if (!found)
    return bareColumn(
      text,
      column,
      previews.flatMap(({ records }) => records.slice(0, 1)),
    );

  const { cells, row } = found.header;
  const size = sizeColumn(found.header);
  const stray = found.above.find(
    (record) => record.cells.length === cells.length && isNumber(record.cells[size]!),
  );
  if (stray) {
    throw new Refusal(
      'invalid_row',
      `Row ${stray.row}: this looks like a job, but the header is below it, in row ${row}.`,
    );
  }
  const other = (label: string): number =>
    columnOf(cells, row, (cell, i) => i !== size && normalise(cell) === label);
  const delimiter = cells.length === 1 && !declared ? NO_DELIMITER : found.delimiter;
  return { delimiter, headerRow: row, header: cells, size, name: other('name'), last: other('last') };
}

function columnOf(cells: string[], row: number, matches: (cell: string, index: number) => boolean): number {
  const [first, last] = [cells.findIndex(matches), cells.findLastIndex(matches)];
  if (first === last) return first;
  throw new Refusal(
    'invalid_row',
    `Row ${row}: the columns ${quote(cells[first]!)} and ${quote(cells[last]!)} mean the same. Rename or remove one.`,
  );
}

function bareColumn(text: string, column: string | undefined, firstRows: CsvRecord[]): Layout {
  const [first] = readRecords(text, NO_DELIMITER, true);
  if (!first || (column === undefined && isNumber(first.cells[0]!))) {
    return { delimiter: NO_DELIMITER, headerRow: 0, header: [''], size: 0, name: -1, last: -1 };
  }
  const [widest = first] = firstRows.sort((a, b) => b.cells.length - a.cells.length);
  const wanted = column === undefined ? '"size" or "duration"' : quote(column);
  throw new Refusal(
    'invalid_row',
    `Row ${widest.row}: there is no column ${wanted} among ${widest.cells.slice(0, 20).map(quote).join(', ')}. ` +
      'Name the column of sizes with column=… in the query.',
  );
}
