// Reads a list that was typed on one line, such as "3, 7, 2, 9".
//
// Commas and spaces also group the digits of large numbers, so "120,340,560" could be one job or three. Such a line
// is refused, unless the user gives the decimal mark, which makes it one number.
import { quote, Refusal } from '../../refusal.js';
import { type ReadOptions, formatHint, readsAsUpTo } from '../format.js';
import { isNumber } from '../numbers.js';
import { isSize } from './sizes.js';

/** The first of these that occurs splits the line. Only between semicolons or tabs may a size have a decimal comma. */
const SEPARATORS = [/\s*[;\t]\s*/, /\s*,\s+/, /,/, /\s+/];

/** The text without outer white space, or null if it has several lines. */
function onlyLineOf(text: string): string | null {
  const line = text.trim();
  return /[\r\n]/.test(line) ? null : line;
}

/** The same list with one size on each line, or null if the text is not several sizes on one line. */
export function withOneSizePerLine(text: string): string | null {
  const line = onlyLineOf(text)?.replace(/[,;]$/, '');
  const separator = line && SEPARATORS.find((each) => each.test(line));
  if (!separator) return null;
  const cells = line.split(separator);
  const hasStrayComma = separator !== SEPARATORS[0] && cells.some((cell) => cell.includes(','));
  return cells.every(isSize) && !hasStrayComma ? cells.join('\n') : null;
}

/** Refuses a text that is a single line of numbers and can be read in more than one way. */
export function refuseAmbiguousLine(text: string, options: ReadOptions): void {
  const line = onlyLineOf(text);
  if (line === null || readsAsUpTo('1.1', options)) return;
  const parts = line.split(/[, ]+/);
  if (parts.length < 2 || !parts.every(isNumber)) return;

  const advice = 'Put one number on each line';
  if (!isNumber(line)) {
    if (withOneSizePerLine(line) !== null) return;
    throw new Refusal(
      'ambiguous_number',
      `Row 1: ${quote(line)} can be split into numbers in several ways. ${advice}.`,
    );
  }
  // A single comma, as in "1,5", is a decimal mark. `numberReader` refuses the ambiguous cases, such as "1,200".
  if (options.decimal || /^\d+,\d+$/.test(line)) return;
  const hint = formatHint(options, 'decimal', / .*,|\..*,/.test(line) ? 'comma' : 'point');
  throw new Refusal(
    'ambiguous_number',
    `Row 1: ${quote(line)} could be one number or ${parts.length}. ${advice}, or add ${hint} if it is one number.`,
  );
}
