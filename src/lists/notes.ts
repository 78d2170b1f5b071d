// Builds the notes that tell the user what a reader guessed or skipped. However many rows a note concerns, it is one
// sentence with a count and one example. Each builder returns an array, which is empty if there is nothing to report.
import { quote } from '../refusal.js';

/** Writes a note, without its full stop, around a count such as "3 rows". */
type Sentence = (counted: string) => string;

export function pluralise(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function noteOnRows(rows: number[], sentence: Sentence): string[] {
  if (rows.length === 0) return [];
  return [
    `${sentence(pluralise(rows.length, 'row'))} (${rows.length > 1 ? 'first in ' : ''}row ${rows[0]}).`,
  ];
}

/** The example is the first name in sort order, so that a plan's notes do not depend on the order of its input. */
export function noteOnNames(names: (string | null)[], noun: string, sentence: Sentence): string[] {
  if (names.length === 0) return [];
  const first = firstInSortOrder(names);
  const example = first === null ? '' : ` (${names.length > 1 ? 'such as ' : ''}${quote(first)})`;
  return [`${sentence(pluralise(names.length, noun))}${example}.`];
}

export function firstInSortOrder(names: (string | null)[]): string | null {
  return names.reduce((a, b) => (a === null || (b !== null && b < a) ? b : a), null);
}
