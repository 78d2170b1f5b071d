// One file, from its bytes to its rows.
import { LIMITS } from '../limits.js';
import { Refusal } from '../refusal.js';
import { inRow, type ListFile, type Reading, type ReadOptions, type Row, spell } from './format.js';
import { readAnyFormat } from './formats/index.js';
import { namedByGroup } from './grouping.js';
import { tooManyJobs } from './json.js';
import { faultInName } from './names.js';
import { decodeFile } from './text.js';

export interface FileReading extends Reading {
  notes: string[];
  /** The hints that were given, but mean nothing for this file's format. */
  idleHints: string[];
}

/** The rows of one file, checked, and named as `by` asks. */
export function readListFile(file: ListFile, options: ReadOptions): FileReading {
  const { text, notes: encodingNotes } = decodeFile(file);
  if (file.format !== 'json' && !/\S/.test(text)) return { rows: [], notes: [], idleHints: [] };
  const { format, notes = [], ...reading } = readAnyFormat(text, file.format, options);
  if (reading.rows.length > LIMITS.listJobs) throw tooManyJobs();

  const rows = namedByGroup(reading.rows, options);
  rows.forEach((row, i) => inRow(row.number, () => checkRow(row, i === rows.length - 1, options)));
  const idleHints = (['column', 'nameColumn', 'decimal'] as const)
    .filter((hint) => options[hint] !== undefined && !format.takes?.includes(hint))
    .map((hint) => spell(options, hint));
  return { ...reading, rows, notes: [...encodingNotes, ...notes], idleHints };
}

function checkRow({ name, last }: Row, isFinal: boolean, options: ReadOptions): void {
  if (last && !isFinal)
    throw new Refusal(
      'invalid_row',
      'This job is marked last, but more follow. Only the final one can be last.',
    );
  const fault = name && faultInName(name, options);
  if (fault) throw new Refusal('invalid_row', fault);
}
