// One file, from its bytes to its rows.
import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { SIZE } from '../scheduling/quantities.js';
import { inRow, type ListFile, type ParsedList, type ReadOptions, type Row, formatHint } from './format.js';
import { readAnyFormat } from './formats/index.js';
import { groupOf } from './grouping.js';
import { tooManyJobs } from './json.js';
import { nameError } from './name-check.js';
import { decodeFile } from './text.js';
import { withBinaryFileCheck } from './unreadable.js';

export interface FileReading extends ParsedList {
  notes: string[];
  /** The hints that were given, but mean nothing for this file's format. */
  idleHints: string[];
}

/** The rows of one file, checked. */
export function readListFile(file: ListFile, options: ReadOptions): FileReading {
  return withBinaryFileCheck(file.bytes, () => readRows(file, options));
}

function readRows(file: ListFile, options: ReadOptions): FileReading {
  const { text, notes: encodingNotes } = decodeFile(file);
  if (file.format !== 'json' && !/\S/.test(text)) return { rows: [], notes: [], idleHints: [] };
  const { format, rows, notes = [], ...parsed } = readAnyFormat(text, file.format, options);
  if (rows.length > LIMITS.listJobs) throw tooManyJobs();
  checkTotalNameLength(rows, text);

  rows.forEach((row, i) => inRow(row.number, () => checkRow(row, i === rows.length - 1, options)));
  const idleHints = (['column', 'nameColumn', 'decimal'] as const)
    .filter((hint) => options[hint] !== undefined && !format.supportedHints?.includes(hint))
    .map((hint) => formatHint(options, hint));
  return { ...parsed, rows, notes: [...encodingNotes, ...notes], idleHints };
}

/** A report names a file or a class once, and each of its tests repeats it. That must not cost their product. */
function checkTotalNameLength(rows: Row[], text: string): void {
  const length = rows.reduce(
    (all, { name, file }) => all + Math.max(name?.length ?? 0, file?.length ?? 0),
    0,
  );
  if (length <= text.length + LIMITS.listJobs * LIMITS.nameLength) return;
  throw new Refusal(
    'too_large',
    'The names of the tests are too long in all. Shorten those of their files or classes.',
  );
}

function checkRow(row: Row, isFinal: boolean, options: ReadOptions): void {
  if (row.last && !isFinal)
    throw new Refusal(
      'invalid_row',
      'This job is marked last, but more follow. Only the final one can be last.',
    );
  // A report's runs and subtests are summed by its reader.
  if (!options.asRelease && (row.size ?? 0n) > SIZE.max)
    throw new Refusal('invalid_row', `The times of this test must have a sum ${SIZE.inWords}.`);
  const name = groupOf(row, options.by);
  const problem = name && nameError(name, options);
  if (problem) throw new Refusal('invalid_row', problem);
}
