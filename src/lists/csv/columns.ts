// Which column of a header holds what.
import { quote, Refusal } from '../../refusal.js';
import { type ReadOptions, spell } from '../format.js';
import type { CsvRecord } from './records.js';

/** Indices, and -1 where the file has no such column. */
export interface Columns {
  size: number;
  name: number;
  nameIsGuessed?: boolean;
  last: number;
  /** The class or the file, whichever `by` asks for. */
  group: number;
  notes: string[];
}

const GROUP_HEADERS = {
  test: [],
  file: ['file', 'filename', 'filepath', 'testfile', 'specfile', 'spec', 'path'],
  class: ['class', 'classname', 'testclass'],
};

const TEST_HEADERS = ['test', 'testname', 'testcase', 'testid', 'nodeid', 'scenario'];
const JOB_HEADERS = ['jobname', 'job', 'taskname', 'task'];

/** The more particular first. */
const NAME_HEADERS = [
  ...TEST_HEADERS,
  ...JOB_HEADERS,
  ...GROUP_HEADERS.file,
  ...GROUP_HEADERS.class,
  'suite',
];

/** Ignores case, spacing and punctuation. */
export const normalise = (label: string): string =>
  label
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\-"']/g, '');

/** "Duration (s)" is a duration. */
export const withoutUnit = (label: string): string =>
  normalise(label).replace(/[([][^()[\]]{0,20}[)\]]$/, '');

export const listOf = (cells: string[]): string => cells.slice(0, 20).map(quote).join(', ');

export function sizeColumn(header: CsvRecord, { column }: ReadOptions): number {
  if (column !== undefined) return columnOf(header, (cell) => normalise(cell) === normalise(column));
  const named = columnOf(header, (cell) => withoutUnit(cell) === 'size');
  return named >= 0 ? named : columnOf(header, (cell) => withoutUnit(cell) === 'duration');
}

export function columnsOf(header: CsvRecord, options: ReadOptions): Columns {
  const { cells, row } = header;
  const size = sizeColumn(header, options);
  const labels = cells.map((cell, i) => (i === size ? null : normalise(cell)));
  const only = (label: string): number => columnOf(header, (_, i) => labels[i] === label);
  const among = (wanted: string[]): number[] =>
    wanted.map((label) => labels.indexOf(label)).filter((i) => i >= 0);
  const choice = (what: string, used: number, other: number, hint: 'column' | 'nameColumn'): string =>
    `The ${what} are from ${quote(cells[used]!)}, not ${quote(cells[other]!)}. Choose with ${spell(options, hint, '…')}.`;

  const notes: string[] = [];
  const duration = cells.findIndex((cell, i) => i !== size && withoutUnit(cell) === 'duration');
  if (options.column === undefined && duration >= 0) notes.push(choice('sizes', size, duration, 'column'));

  const [group = -1] = among(GROUP_HEADERS[options.by ?? 'test']);
  let name = only(normalise(options.nameColumn ?? 'name'));
  if (name < 0 && options.nameColumn !== undefined) {
    throw new Refusal(
      'invalid_row',
      `Row ${row}: there is no column of names ${quote(options.nameColumn)} among ${listOf(cells)}.`,
    );
  }
  const nameIsGuessed = name < 0 && !options.literal;
  if (nameIsGuessed) {
    const [usual = -1, rival] = among(NAME_HEADERS);
    name = usual;
    if (rival !== undefined && group < 0) notes.push(choice('names', usual, rival, 'nameColumn'));
  }
  return { size, name, nameIsGuessed, last: only('last'), group, notes };
}

function columnOf({ cells, row }: CsvRecord, matches: (cell: string, index: number) => boolean): number {
  const [first, last] = [cells.findIndex(matches), cells.findLastIndex(matches)];
  if (first === last) return first;
  throw new Refusal(
    'invalid_row',
    `Row ${row}: the columns ${quote(cells[first]!)} and ${quote(cells[last]!)} mean the same. Rename or remove one.`,
  );
}
