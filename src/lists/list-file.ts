// Reads one file of a job list: decodes its bytes, detects its format, parses it into rows, and validates the rows.
import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { SIZE } from '../scheduling/quantities.js';
import {
  inRow,
  type ListFile,
  type ParsedList,
  type ReadOptions,
  type Row,
  formatHint,
  readsAsUpTo,
} from './format.js';
import { readAnyFormat } from './formats/index.js';
import { groupOf } from './grouping.js';
import { tooManyJobs } from './json.js';
import { nameError } from './name-check.js';
import { decodeFile } from './text.js';
import { withBinaryFileCheck } from './unreadable.js';

export interface ParsedFile extends ParsedList {
  notes: string[];
  /** The hints that the user gave, but that do not apply to this file's format. */
  unusedHints: string[];
}

export function readListFile(file: ListFile, options: ReadOptions): ParsedFile {
  return withBinaryFileCheck(file.bytes, () => readRows(file, options));
}

function readRows(file: ListFile, options: ReadOptions): ParsedFile {
  const { text, notes: encodingNotes } = decodeFile(file);
  if (file.format !== 'json' && !/\S/.test(text)) return { rows: [], notes: [], unusedHints: [] };
  const { format, rows, notes = [], ...parsed } = readAnyFormat(text, file.format, options);
  if (rows.length > LIMITS.listJobs) throw tooManyJobs();
  checkTotalNameLength(rows, text);

  rows.forEach((row, i) => inRow(row.number, () => checkRow(row, i === rows.length - 1, options)));
  const unusedHints = (['column', 'nameColumn', 'decimal'] as const)
    .filter((hint) => options[hint] !== undefined && !format.supportedHints?.includes(hint))
    .map((hint) => formatHint(options, hint));
  return { ...parsed, rows, notes: [...encodingNotes, ...notes], unusedHints };
}

/**
 * A report can name a file or a class once, and that name is then copied into the name of each of its tests. Without
 * this limit, a small report with one long name and many tests could fill the memory.
 */
function checkTotalNameLength(rows: Row[], text: string): void {
  const length = rows.reduce(
    (all, { name, file }) => all + Math.max(name?.length ?? 0, file?.length ?? 0),
    0,
  );
  if (length <= text.length + LIMITS.listJobs * LIMITS.nameLength) return;
  throw new Refusal(
    'too_large',
    'The names of the tests are too long in total. Shorten the names of their files or classes.',
  );
}

function checkRow(row: Row, isFinal: boolean, options: ReadOptions): void {
  if (row.last && !isFinal)
    throw new Refusal(
      'invalid_row',
      'This job is marked last, but more follow. Only the final one can be last.',
    );
  // Each time was checked when it was parsed, but a reader may have summed several runs or subtests into one row.
  if (!readsAsUpTo('1.1', options) && (row.size ?? 0n) > SIZE.max)
    throw new Refusal('invalid_row', `The times of this test must have a sum ${SIZE.inWords}.`);
  const name = groupOf(row, options.by);
  const problem = name && !options.withFailures && nameError(name, options);
  if (problem) throw new Refusal('invalid_row', problem);
}
