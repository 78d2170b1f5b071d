// However many rows a note is about, it is one sentence with one example.
import { quote } from '../refusal.js';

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

/** The example does not depend on the order of the names, so that a plan's notes are repeatable too. */
export function noteOnNames(names: (string | null)[], noun: string, sentence: Sentence): string[] {
  if (names.length === 0) return [];
  const first = firstInSortOrder(names);
  const example = first === null ? '' : ` (${names.length > 1 ? 'such as ' : ''}${quote(first)})`;
  return [`${sentence(pluralise(names.length, noun))}${example}.`];
}

export function firstInSortOrder(names: (string | null)[]): string | null {
  return names.reduce((a, b) => (a === null || (b !== null && b < a) ? b : a), null);
}
