// Prepares the text of a table for reading: finds its layout (see layout.ts), and splits it into records. A table in
// fixed-width columns, or a list on one line, is first rewritten as delimited text.
import { type ReadOptions, readsAsUpTo } from '../format.js';
import { sampleOf } from '../lines.js';
import { normalise } from './columns.js';
import { findLayout, guessLayout, type CsvLayout } from './layout.js';
import { withOneSizePerLine } from './one-line.js';
import { type CsvRecord, readRecords } from './records.js';

/** Excel's way of declaring the delimiter: a first line such as `sep=;`. */
const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t ]*(?=[\r\n]|$)/i;

export interface Table {
  text: string;
  /** Null if no column of sizes was found. */
  layout: CsvLayout | null;
}

/** Removes the Ctrl-Z with which DOS ends a file. Leaves the `sep=` line empty, so that rows keep their numbers. */
export function unwrapTable(file: string): { text: string; separator?: string } {
  const text = (file.endsWith('\x1a') ? file.slice(0, -1) : file).replace(SEPARATOR_LINE, '');
  return { text, separator: SEPARATOR_LINE.exec(file)?.[1] };
}

export function openTable(file: string, options: ReadOptions): Table {
  const { text, separator } = unwrapTable(file);
  const layout = findLayout(text, separator, options);
  const delimited = layout || readsAsUpTo('1.1', options) ? null : withColumnBreaks(text);
  const fixedWidthLayout = delimited === null ? null : findLayout(delimited, COLUMN_BREAK, options);
  return fixedWidthLayout ? { text: delimited!, layout: fixedWidthLayout } : { text, layout };
}

/** Like `openTable`, but also accepts sizes that are all on one line, or in a column with an unknown label. */
export function openLooseTable(file: string, options: ReadOptions): Table {
  const table = openTable(file, options);
  if (table.layout || readsAsUpTo('1.1', options)) return table;
  const lines = withOneSizePerLine(table.text);
  if (lines !== null) return openTable(lines, options);
  return { ...table, layout: guessLayout(table.text, SEPARATOR_LINE.exec(file)?.[1], options) };
}

/** The records below the header. */
export function recordsOf(text: string, { delimiter, header, headerRow, tool }: CsvLayout): CsvRecord[] {
  // Some tools never quote cells, so a quotation mark is ordinary text. A quoted header shows that a spreadsheet has
  // saved the table since, and then quotes have their usual meaning.
  const isPlain = delimiter === tool?.plainDelimiter && !sampleOf(text).includes(`"${header[0]}"`);
  const hasQuotes = !isPlain && delimiter !== COLUMN_BREAK;
  const records = readRecords(text, delimiter, { hasQuotes }).filter(({ row }) => row > headerRow);
  if (!isPlain || !tool.names.includes(normalise(header.at(-1)!))) return records;
  // The name is in the final column, and may contain the delimiter, as a command in GNU parallel's log can.
  const last = header.length - 1;
  return records.map(({ row, cells }) => ({
    row,
    cells:
      cells.length > header.length
        ? [...cells.slice(0, last), cells.slice(last).join(delimiter).trimEnd()]
        : cells,
  }));
}

/** The delimiter that is inserted into a fixed-width table: ASCII's unit separator, which such tables never contain. */
const COLUMN_BREAK = '\x1f';

/**
 * Converts a fixed-width table to a delimited one. Without `--parsable`, Slurm's sacct pads its columns, and shows
 * their widths with a row of dashes. Returns null if the text has no such row.
 */
function withColumnBreaks(text: string): string | null {
  const ruler = /^-+ -[- ]*$/m.exec(sampleOf(text))?.[0];
  if (!ruler) return null;
  const starts = Array.from(ruler.matchAll(/-+/g), ({ index }) => index);
  return text.replace(/[^\r\n]+/g, (line) => {
    const cells: string[] = [];
    for (let i = 0; starts[i]! < line.length; i++) cells.push(line.slice(starts[i], starts[i + 1]));
    return cells.join(COLUMN_BREAK);
  });
}
