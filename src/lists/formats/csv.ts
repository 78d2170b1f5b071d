// Reads tables, whether typed by a person, saved by a spreadsheet, or written by a tool such as Slurm. This file runs
// the steps, which are in ../csv/: find the layout, drop the rows that are not jobs, read the cells, and check that
// the result is plausible. Input that could mean two things is refused, or gets a note.
import { quote, Refusal } from '../../refusal.js';
import { readQuantity, SIZE } from '../../scheduling/quantities.js';
import { checkNumberedList, refuseMixedUnits } from '../csv/plausibility.js';
import { type CsvLayout, noSizeColumn } from '../csv/layout.js';
import { dropNonJobs } from '../csv/non-jobs.js';
import { refuseAmbiguousLine } from '../csv/one-line.js';
import type { CsvRecord } from '../csv/records.js';
import { sizeReader } from '../csv/sizes.js';
import { checkSummaryRows } from '../csv/summaries.js';
import { openLooseTable, openTable, recordsOf } from '../csv/table.js';
import { applyToolRules } from '../csv/tool-rows.js';
import { type Format, inRow, type ParsedList, type ReadOptions, type Row } from '../format.js';
import { unguardFormula } from '../formula-guard.js';
import { nameError } from '../name-check.js';

const YES = new Set(['true', 'yes', 'y', '1', 'wahr', 'vrai', 'verdadero']);
const NO = new Set(['false', 'no', 'n', '0', '', 'falsch', 'faux', 'falso']);

export const csv: Format = {
  title: "CSV (also the tables of sacct, Nextflow, GNU parallel and Allure, and RSpec's examples.txt)",
  supportedHints: ['column', 'nameColumn', 'decimal'],
  recognises: (file, options) => openTable(file, options).layout !== null,
  resembles: (file, options) => openLooseTable(file, options).layout !== null,
  read: readCsv,
};

function readCsv(file: string, options: ReadOptions): ParsedList {
  const { text, layout: found } = openLooseTable(file, options);
  refuseAmbiguousLine(text, options);
  if (!found) throw noSizeColumn(text, options);
  const all = recordsOf(text, found);
  const layout = withoutInvalidNameColumn(found, all, options);
  const ignoredColumns = unreadColumns(all, layout, options);
  if (options.asRelease === '1.0') return { ...readRows(all, layout, options), ignoredColumns };

  const { records, notes: dropped } = dropNonJobs(all, layout);
  const numberedListNotes = checkNumberedList(records, layout, options);
  refuseMixedUnits(records, layout);
  const { rows, notes } = readRows(records, layout, options);
  const summaries = checkSummaryRows(records, rows, layout);
  const adjusted = applyToolRules(rows, records, layout, options);
  const { by = 'test', repeats } = options;
  const rowsAreUnnamedTests =
    by !== 'test' && layout.name === layout[by] && ignoredColumns.length > 0 && !repeats;
  const inMilliseconds = /[([]\s*ms\s*[)\]]/i.test(layout.header[layout.size]!);
  return {
    rows: rowsAreUnnamedTests ? withNumberedNames(adjusted.rows) : adjusted.rows,
    notes: [...layout.notes, ...dropped, ...numberedListNotes, ...notes, ...summaries, ...adjusted.notes],
    ignoredColumns,
    inMilliseconds,
  };
}

/**
 * Renames rows to `name::1`, `name::2` and so on. This is for a table whose names are those of files or classes,
 * while a column that is not read tells the tests apart. Without the numbers, the tests of a file would be taken for
 * repeats.
 */
function withNumberedNames(rows: Row[]): Row[] {
  const counts = new Map<string | null, number>();
  return rows.map((row) => {
    counts.set(row.name, (counts.get(row.name) ?? 0) + 1);
    return { ...row, name: row.name && `${row.name}::${counts.get(row.name)}` };
  });
}

/**
 * If the column of names was only a guess and holds an invalid name, reads the file without names and does not refuse
 * it.
 */
function withoutInvalidNameColumn(layout: CsvLayout, records: CsvRecord[], options: ReadOptions): CsvLayout {
  const { name, header, notes } = layout;
  if (!layout.nameIsGuessed || !records.some(({ cells }) => nameError(cells[name] ?? '', options)))
    return layout;
  return {
    ...layout,
    name: -1,
    notes: [
      ...notes,
      `The column ${quote(header[name]!)} was not used for names, because one of its cells is not a valid name.`,
    ],
  };
}

function readRows(
  records: CsvRecord[],
  layout: CsvLayout,
  options: ReadOptions,
): { rows: Row[]; notes: string[] } {
  const sizes = records.map(({ cells }) => cells[layout.size]?.trim() ?? '');
  const { readSize, notes } = sizeReader(sizes, options, layout.delimiter === ';');
  // A dash means that the time is unknown. So does an empty cell in a tool's table, for a job that has not run.
  const isNoTime = (cell: string, name?: string): boolean =>
    /^[-–—]$/.test(cell) || (cell === '' && layout.tool !== undefined && Boolean(name));
  const rows = records.map(({ row, cells }, i) =>
    inRow(row, () => {
      refuseExtraCells(cells, layout);
      const textIn = (column: number): string | null =>
        cells[column] ? unguardFormula(cells[column]) : null;
      return {
        number: row,
        size: isNoTime(sizes[i]!, layout.size in cells ? cells[layout.name] : '')
          ? null
          : readQuantity(readSize(sizes[i]!), SIZE, 'size'),
        name: textIn(layout.name),
        last: readFlag(cells[layout.last]),
        class: textIn(layout.class) ?? undefined,
        file: textIn(layout.file) ?? undefined,
      };
    }),
  );
  return { rows, notes };
}

/** The labels of the columns that are ignored. An unlabelled column is listed by its number, unless it is empty. */
function unreadColumns(records: CsvRecord[], layout: CsvLayout, { by = 'test' }: ReadOptions): string[] {
  const read = [layout.size, layout.name, layout.last, by === 'test' ? -1 : layout[by]];
  const filled = new Set<number>();
  for (const { cells } of records) cells.forEach((cell, i) => cell && filled.add(i));
  return layout.header.flatMap((label, i) => {
    if (read.includes(i)) return [];
    return label.trim() || (filled.has(i) ? `column ${i + 1}` : []);
  });
}

function readFlag(cell = ''): boolean {
  const word = cell.trim().toLowerCase();
  if (YES.has(word) || NO.has(word)) return YES.has(word);
  throw new Refusal(
    'invalid_row',
    `last must be true, yes or 1, or false, no, 0 or empty, but is ${quote(cell)}.`,
  );
}

function refuseExtraCells(cells: string[], { header, headerRow, delimiter }: CsvLayout): void {
  if (cells.length <= header.length || cells.slice(header.length).every((cell) => cell.trim() === '')) return;
  throw new Refusal(
    'invalid_row',
    `It has ${cells.length} cells, but the ${headerRow > 0 ? 'header' : 'first row'} has ${header.length}. ` +
      `Quote any cell that contains ${quote(delimiter)}.`,
  );
}
