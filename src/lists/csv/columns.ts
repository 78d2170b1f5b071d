// Decides from a CSV's header which columns hold the size, the name, the class, the file and the flag `last`, which
// marks a session's final job. A label is the text of one cell of the header.
import { quote, Refusal } from '../../refusal.js';
import { type ReadOptions, formatHint, readsAsUpTo } from '../format.js';
import type { CsvRecord } from './records.js';
import { type Tool, toolOf } from './tools.js';

/** The index of each column, or -1 if the file has no such column. */
export interface Columns {
  size: number;
  name: number;
  /** True if no column is called "name" and the user chose none, so that `name` is guessed from labels such as "test". */
  nameIsGuessed?: boolean;
  last: number;
  class: number;
  file: number;
  /** The tool that wrote the table, if the header shows it. */
  tool?: Tool;
  notes: string[];
}

const GROUP_LABELS = {
  file: ['file', 'filename', 'filepath', 'testfile', 'specfile', 'spec', 'path'],
  class: ['class', 'classname', 'testclass'],
};

const TEST_LABELS = ['test', 'testname', 'testcase', 'testid', 'nodeid', 'scenario'];
const JOB_LABELS = ['jobname', 'job', 'taskname', 'task'];

/** The labels that can stand in for "name". The most specific come first, and are preferred. */
const NAME_LABELS = [...TEST_LABELS, ...JOB_LABELS, ...GROUP_LABELS.file, ...GROUP_LABELS.class, 'suite'];

/** Reduces a label to a form for comparing: lower case, without white space, underscores, hyphens or quotes. */
export const normalise = (label: string): string =>
  label
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\-"']/g, '');

/** Whether a cell looks like the label of a column other than the sizes. */
export const isNameLabel = (label: string): boolean =>
  ['name', 'last', ...NAME_LABELS].includes(normalise(label));

/** Normalises a label and drops a unit in brackets, so that "Duration (s)" becomes "duration". */
export const withoutUnit = (label: string): string =>
  normalise(label).replace(/[([][^()[\]]{0,20}[)\]]$/, '');

export const quoteList = (cells: string[]): string => cells.slice(0, 20).map(quote).join(', ');

/** Releases up to 1.1 knew no tool's table. */
const toolIn = ({ cells }: CsvRecord, options: ReadOptions): Tool | undefined =>
  readsAsUpTo('1.1', options) ? undefined : toolOf(cells.map(normalise));

/** The index of the column that the user chose, or else of "size", a tool's column of times, or "duration". Or -1. */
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
    `The ${what} are from ${quote(cells[used]!)}, not ${quote(cells[other]!)}. To use another column, add ${formatHint(options, hint, '…')}.`;

  const notes: string[] = [];
  const duration = cells.findIndex((cell, i) => i !== size && withoutUnit(cell) === 'duration');
  const tool = toolIn(header, options);
  if (options.column === undefined && duration >= 0 && !tool)
    notes.push(noteOnChoice('sizes', size, duration, 'column'));

  const [file = -1] = columnsAmong(GROUP_LABELS.file);
  const [classColumn = -1] = columnsAmong(GROUP_LABELS.class);
  // If jobs are named after a column of classes or files, the choice of a column of names needs no note.
  const isNamedByGroup = { test: -1, class: classColumn, file }[options.by ?? 'test'] >= 0;
  let name = uniqueColumn(normalise(options.nameColumn ?? 'name'));
  if (name < 0 && options.nameColumn !== undefined) {
    throw new Refusal(
      'invalid_row',
      `Row ${row}: there is no column of names ${quote(options.nameColumn)} among ${quoteList(cells)}.`,
    );
  }
  // Release 1.0 read only a column called "name".
  const nameIsGuessed = name < 0 && options.asRelease !== '1.0';
  if (nameIsGuessed) {
    const [preferred = -1, alternative] = columnsAmong([...(tool?.names ?? []), ...NAME_LABELS]);
    name = preferred;
    if (alternative !== undefined && !isNamedByGroup && !tool)
      notes.push(noteOnChoice('names', preferred, alternative, 'nameColumn'));
  }
  return { size, name, nameIsGuessed, last: uniqueColumn('last'), class: classColumn, file, tool, notes };
}

/** The index of the one column that matches, or -1 if none does. Refuses a header in which several match. */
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
