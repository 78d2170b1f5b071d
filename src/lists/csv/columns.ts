// Which column of a header holds what.
import { quote, Refusal } from '../../refusal.js';
import { type ReadOptions, formatHint } from '../format.js';
import type { CsvRecord } from './records.js';
import { type Tool, toolOf } from './tools.js';

/** Indices, and -1 where the file has no such column. */
export interface Columns {
  size: number;
  name: number;
  nameIsGuessed?: boolean;
  last: number;
  class: number;
  file: number;
  tool?: Tool;
  notes: string[];
}

const GROUP_HEADERS = {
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

export const isNameLabel = (label: string): boolean =>
  ['name', 'last', ...NAME_HEADERS].includes(normalise(label));

/** "Duration (s)" is a duration. */
export const withoutUnit = (label: string): string =>
  normalise(label).replace(/[([][^()[\]]{0,20}[)\]]$/, '');

export const quoteList = (cells: string[]): string => cells.slice(0, 20).map(quote).join(', ');

const toolIn = ({ cells }: CsvRecord, { asRelease }: ReadOptions): Tool | undefined =>
  asRelease ? undefined : toolOf(cells.map(normalise));

export function sizeColumn(header: CsvRecord, options: ReadOptions): number {
  const { column } = options;
  const wanted =
    column === undefined
      ? ['size', ...(toolIn(header, options)?.sizes ?? []), 'duration']
      : [normalise(column)];
  const labels = header.cells.map(column === undefined ? withoutUnit : normalise);
  const label = wanted.find((each) => labels.includes(each));
  return label === undefined ? -1 : findUniqueColumn(header, (_, i) => labels[i] === label);
}

export function columnsOf(header: CsvRecord, options: ReadOptions): Columns {
  const { cells, row } = header;
  const size = sizeColumn(header, options);
  const labels = cells.map((cell, i) => (i === size ? null : normalise(cell)));
  const uniqueColumn = (label: string): number => findUniqueColumn(header, (_, i) => labels[i] === label);
  const columnsAmong = (wanted: string[]): number[] =>
    wanted.map((label) => labels.indexOf(label)).filter((i) => i >= 0);
  const noteOnChoice = (what: string, used: number, other: number, hint: 'column' | 'nameColumn'): string =>
    `The ${what} are from ${quote(cells[used]!)}, not ${quote(cells[other]!)}. Choose with ${formatHint(options, hint, '…')}.`;

  const notes: string[] = [];
  const duration = cells.findIndex((cell, i) => i !== size && withoutUnit(cell) === 'duration');
  const tool = toolIn(header, options);
  if (options.column === undefined && duration >= 0 && !tool)
    notes.push(noteOnChoice('sizes', size, duration, 'column'));

  const [[file = -1], [classColumn = -1]] = [
    columnsAmong(GROUP_HEADERS.file),
    columnsAmong(GROUP_HEADERS.class),
  ];
  const group = { test: -1, class: classColumn, file }[options.by ?? 'test'];
  let name = uniqueColumn(normalise(options.nameColumn ?? 'name'));
  if (name < 0 && options.nameColumn !== undefined) {
    throw new Refusal(
      'invalid_row',
      `Row ${row}: there is no column of names ${quote(options.nameColumn)} among ${quoteList(cells)}.`,
    );
  }
  const nameIsGuessed = name < 0 && options.asRelease !== '1.0';
  if (nameIsGuessed) {
    const [preferred = -1, alternative] = columnsAmong([...(tool?.names ?? []), ...NAME_HEADERS]);
    name = preferred;
    if (alternative !== undefined && group < 0 && !tool)
      notes.push(noteOnChoice('names', preferred, alternative, 'nameColumn'));
  }
  return { size, name, nameIsGuessed, last: uniqueColumn('last'), class: classColumn, file, tool, notes };
}

function findUniqueColumn(
  { cells, row }: CsvRecord,
  matches: (cell: string, index: number) => boolean,
): number {
  const [first, last] = [cells.findIndex(matches), cells.findLastIndex(matches)];
  if (first === last) return first;
  throw new Refusal(
    'invalid_row',
    `Row ${row}: the columns ${quote(cells[first]!)} and ${quote(cells[last]!)} mean the same. Rename or remove one.`,
  );
}
