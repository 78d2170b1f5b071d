import { quote, Refusal } from '../../refusal.js';
import { unguardFormula } from '../formula-guard.js';
import { refuseNumberedList, refuseTotal } from '../csv/doubts.js';
import { findLayout, type Layout } from '../csv/layout.js';
import { type DecimalMark, numberReader } from '../numbers.js';
import { readRecords } from '../csv/records.js';
import { inRow, type Row } from '../rows.js';

export interface CsvOptions {
  column?: string;
  decimal?: DecimalMark;
}

const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t ]*(?=[\r\n]|$)/i;
const YES = new Set(['true', 'yes', 'y', '1', 'wahr', 'vrai', 'verdadero']);
const NO = new Set(['false', 'no', 'n', '0', '', 'falsch', 'faux', 'falso']);

/** Reads a CSV as people and spreadsheets write them, and refuses whatever could mean two things. */
export function readCsv(file: string, options: CsvOptions): { rows: Row[]; ignoredColumns: string[] } {
  // The line of `sep=` stays as an empty one, so that rows keep their numbers. DOS ends a file with Ctrl-Z.
  const text = (file.endsWith('\x1a') ? file.slice(0, -1) : file).replace(SEPARATOR_LINE, '');
  const layout = findLayout(text, SEPARATOR_LINE.exec(file)?.[1], options.column);
  const records = readRecords(text, layout.delimiter).filter(({ row }) => row > layout.headerRow);

  const sizes = records.map(({ cells }) => cells[layout.size]?.trim() ?? '');
  if (layout.headerRow === 0 && !options.decimal) refuseNumberedList(sizes, records);
  const readSize = numberReader(sizes, options.decimal, layout.delimiter === ';');
  const rows = records.map(({ row, cells }, i) => ({
    number: row,
    job: inRow(row, () => {
      refuseExtraCells(cells, layout);
      const name = cells[layout.name];
      return {
        size: readSize(sizes[i]!),
        name: name ? unguardFormula(name) : null,
        last: readFlag(cells[layout.last]),
      };
    }),
  }));
  refuseTotal(
    records,
    rows.map(({ job }) => Number(job.size)),
    layout,
  );

  const isRead = (index: number): boolean => [layout.size, layout.name, layout.last].includes(index);
  const ignoredColumns = layout.header.flatMap((label, i) => {
    if (isRead(i)) return [];
    return label.trim() || (records.some(({ cells }) => cells[i]) ? `column ${i + 1}` : []);
  });
  return { rows, ignoredColumns };
}

function readFlag(cell = ''): boolean {
  const word = cell.trim().toLowerCase();
  if (YES.has(word) || NO.has(word)) return YES.has(word);
  throw new Refusal(
    'invalid_row',
    `last must be true, yes or 1, or false, no, 0 or empty, but is ${quote(cell)}.`,
  );
}

function refuseExtraCells(cells: string[], { header, delimiter }: Layout): void {
  if (cells.length <= header.length || cells.slice(header.length).every((cell) => cell.trim() === '')) return;
  throw new Refusal(
    'invalid_row',
    `It has ${cells.length} cells, but the header has ${header.length}. Quote any cell that contains ${quote(delimiter)}.`,
  );
}
