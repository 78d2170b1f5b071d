// A table as people, spreadsheets and schedulers write them. Whatever could mean two things is refused.
import { quote, Refusal } from '../../refusal.js';
import { readQuantity, SIZE } from '../../scheduling/quantities.js';
import { doubtNumberedList, refuseMixedUnits } from '../csv/doubts.js';
import { findLayout, type Layout, noSizeColumn } from '../csv/layout.js';
import { dropNonJobs } from '../csv/non-jobs.js';
import { type CsvRecord, readRecords } from '../csv/records.js';
import { sizeReader } from '../csv/sizes.js';
import { doubtSummaries } from '../csv/summaries.js';
import { type Format, inRow, type Reading, type ReadOptions, type Row } from '../format.js';
import { unguardFormula } from '../formula-guard.js';
import { faultInName } from '../names.js';

const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[,;\t ]*(?=[\r\n]|$)/i;
const YES = new Set(['true', 'yes', 'y', '1', 'wahr', 'vrai', 'verdadero']);
const NO = new Set(['false', 'no', 'n', '0', '', 'falsch', 'faux', 'falso']);

export const csv: Format = {
  title: 'CSV',
  takes: ['column', 'nameColumn', 'decimal'],
  recognises: (file, options) => open(file, options).layout !== null,
  read: readCsv,
};

function open(file: string, options: ReadOptions): { text: string; layout: Layout | null } {
  // The line of `sep=` stays as an empty one, so that rows keep their numbers. DOS ends a file with Ctrl-Z.
  const text = (file.endsWith('\x1a') ? file.slice(0, -1) : file).replace(SEPARATOR_LINE, '');
  return { text, layout: findLayout(text, SEPARATOR_LINE.exec(file)?.[1], options) };
}

function readCsv(file: string, options: ReadOptions): Reading {
  const { text, layout: found } = open(file, options);
  if (!found) throw noSizeColumn(text, options);
  const all = readRecords(text, found.delimiter).filter(({ row }) => row > found.headerRow);
  const layout = withoutUnfitGuess(found, all, options);
  const ignoredColumns = unreadColumns(all, layout);
  if (options.literal) return { ...readRows(all, layout, options), ignoredColumns };

  const { records, notes: dropped } = dropNonJobs(all, layout);
  const doubts = doubtNumberedList(records, layout, options);
  refuseMixedUnits(records, layout);
  const { rows, notes } = readRows(records, layout, options);
  const summaries = doubtSummaries(records, rows, layout);
  const inMilliseconds = /[([]\s*ms\s*[)\]]/i.test(layout.header[layout.size]!);
  return {
    rows,
    notes: [...layout.notes, ...dropped, ...doubts, ...notes, ...summaries],
    ignoredColumns,
    inMilliseconds,
  };
}

/** A column that was only guessed to hold the names is no reason to refuse the file. */
function withoutUnfitGuess(layout: Layout, records: CsvRecord[], options: ReadOptions): Layout {
  const { name, header, notes } = layout;
  if (!layout.nameIsGuessed || !records.some(({ cells }) => faultInName(cells[name] ?? '', options)))
    return layout;
  return {
    ...layout,
    name: -1,
    notes: [...notes, `Took no names from ${quote(header[name]!)}, where a cell is unfit for one.`],
  };
}

function readRows(
  records: CsvRecord[],
  layout: Layout,
  options: ReadOptions,
): { rows: Row[]; notes: string[] } {
  const sizes = records.map(({ cells }) => cells[layout.size]?.trim() ?? '');
  const { readSize, notes } = sizeReader(sizes, options, layout.delimiter === ';');
  const rows = records.map(({ row, cells }, i) =>
    inRow(row, () => {
      refuseExtraCells(cells, layout);
      const textIn = (column: number): string | null =>
        cells[column] ? unguardFormula(cells[column]) : null;
      return {
        number: row,
        size: readQuantity(readSize(sizes[i]!), SIZE, 'size'),
        name: textIn(layout.name),
        last: readFlag(cells[layout.last]),
        ...(options.by && { [options.by]: textIn(layout.group) ?? undefined }),
      };
    }),
  );
  return { rows, notes };
}

function unreadColumns(records: CsvRecord[], { header, size, name, last, group }: Layout): string[] {
  return header.flatMap((label, i) => {
    if ([size, name, last, group].includes(i)) return [];
    return label.trim() || (records.some(({ cells }) => cells[i]) ? `column ${i + 1}` : []);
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

function refuseExtraCells(cells: string[], { header, headerRow, delimiter }: Layout): void {
  if (cells.length <= header.length || cells.slice(header.length).every((cell) => cell.trim() === '')) return;
  throw new Refusal(
    'invalid_row',
    `It has ${cells.length} cells, but the ${headerRow > 0 ? 'header' : 'first row'} has ${header.length}. ` +
      `Quote any cell that contains ${quote(delimiter)}.`,
  );
}
