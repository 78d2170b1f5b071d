import { quote, Refusal } from '../../refusal.js';
import { unguardFormula } from '../formula-guard.js';
import { findLayout, type Layout } from './csv-layout.js';
import { type DecimalMark, numberReader } from './csv-numbers.js';
import { type CsvRecord, readRecords } from './csv-records.js';
import { inRow, type Row } from './rows.js';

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

/** "1,40", "2,15", "3,7" with no header are more likely ids and sizes than decimal commas. */
function refuseNumberedList(cells: string[], records: CsvRecord[]): void {
  const first = cells[0]?.startsWith('0') ? 0 : 1;
  if (cells.length < 3 || !cells.every((cell, i) => cell.startsWith(`${first + i},`))) return;
  throw new Refusal(
    'ambiguous_number',
    `Row ${records[0]!.row}: ${quote(cells[0]!)} could be one number or two columns. Add a header, or decimal=comma to the query.`,
  );
}

/** A footer would otherwise be scheduled as the largest job of all. */
function refuseTotal(records: CsvRecord[], sizes: number[]): void {
  const footer = records.at(-1);
  if (!footer?.cells.some((cell) => /^(grand )?(totals?|sum|summe|gesamt):?$/i.test(cell.trim()))) return;
  const others = sizes.slice(0, -1).reduce((total, size) => total + size, 0);
  if (sizes.length < 3 || Math.abs(sizes.at(-1)! - others) > 0.01 * others) return;
  throw new Refusal(
    'invalid_row',
    `Row ${footer.row}: this is the total of the rows above, not a job. Remove it.`,
  );
}
