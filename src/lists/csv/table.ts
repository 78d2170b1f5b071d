// From the text of a table to its layout and its records.
import type { ReadOptions } from '../format.js';
import { sampleOf } from '../lines.js';
import { normalise } from './columns.js';
import { findLayout, guessLayout, type CsvLayout } from './layout.js';
import { withOneSizePerLine } from './one-line.js';
import { type CsvRecord, readRecords } from './records.js';

const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t ]*(?=[\r\n]|$)/i;

export interface Table {
  text: string;
  /** Null if the text shows no column of sizes. */
  layout: CsvLayout | null;
}

export function openTable(file: string, options: ReadOptions): Table {
  // The line of `sep=` stays as an empty one, so that rows keep their numbers. DOS ends a file with Ctrl-Z.
  const text = (file.endsWith('\x1a') ? file.slice(0, -1) : file).replace(SEPARATOR_LINE, '');
  const layout = findLayout(text, SEPARATOR_LINE.exec(file)?.[1], options);
  const delimited = layout || options.asRelease ? null : withColumnBreaks(text);
  const fixedWidthLayout = delimited === null ? null : findLayout(delimited, COLUMN_BREAK, options);
  return fixedWidthLayout ? { text: delimited!, layout: fixedWidthLayout } : { text, layout };
}

/** Like `openTable`, but it also takes sizes that are on one line, or under an unknown label. */
export function openLooseTable(file: string, options: ReadOptions): Table {
  const table = openTable(file, options);
  if (table.layout || options.asRelease) return table;
  const lines = withOneSizePerLine(table.text);
  if (lines !== null) return openTable(lines, options);
  return { ...table, layout: guessLayout(table.text, SEPARATOR_LINE.exec(file)?.[1], options) };
}

/** Those below the header. */
export function recordsOf(text: string, { delimiter, header, headerRow, tool }: CsvLayout): CsvRecord[] {
  // A tool's table that a spreadsheet has saved again shows it in its header.
  const isPlain = delimiter === tool?.plainDelimiter && !sampleOf(text).includes(`"${header[0]}"`);
  const hasQuotes = !isPlain && delimiter !== COLUMN_BREAK;
  const records = readRecords(text, delimiter, { hasQuotes }).filter(({ row }) => row > headerRow);
  if (!isPlain || !tool.names.includes(normalise(header.at(-1)!))) return records;
  // A command comes last, and may hold the delimiter.
  const last = header.length - 1;
  return records.map(({ row, cells }) => ({
    row,
    cells:
      cells.length > header.length
        ? [...cells.slice(0, last), cells.slice(last).join(delimiter).trimEnd()]
        : cells,
  }));
}

// Without --parsable, sacct lines its columns up, and shows their widths with a row of dashes.

/** ASCII's unit separator, which no such table holds. */
export const COLUMN_BREAK = '\x1f';

/** The table with a delimiter between its cells, or null if it has no such row. */
export function withColumnBreaks(text: string): string | null {
  const ruler = /^-+ -[- ]*$/m.exec(sampleOf(text))?.[0];
  if (!ruler) return null;
  const starts = Array.from(ruler.matchAll(/-+/g), ({ index }) => index);
  return text.replace(/[^\r\n]+/g, (line) => {
    const cells: string[] = [];
    for (let i = 0; starts[i]! < line.length; i++) cells.push(line.slice(starts[i], starts[i + 1]));
    return cells.join(COLUMN_BREAK);
  });
}
