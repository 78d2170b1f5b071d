// Reads numbers whose decimal mark may be a point (1,200.5) or a comma (1.200,5). A number such as 1,200 is valid
// either way, so the mark is decided once for a whole column or report, from a number that is valid only one way.
// "Plain notation" has a decimal point and no grouping, as in 1200.5.
import { LIMITS } from '../limits.js';
import { quote, Refusal } from '../refusal.js';
import type { Decimal } from '../scheduling/decimal.js';
import { readQuantity, SIZE } from '../scheduling/quantities.js';
import { type DecimalMark, inRow, type ReadOptions, type Row, formatHint } from './format.js';

/**
 * Matches a number, and captures its whole part, its fraction and its exponent. `group` may separate the whole digits
 * in threes (1,234,567) or in the Indian way (12,34,567).
 */
const numberPattern = (group: string, mark: string): RegExp =>
  new RegExp(
    `^([+-]?(?:\\d*|[1-9]\\d{0,2}(?:(?:${group}\\d\\d)*|(?:${group}\\d{3})*)${group}\\d{3}))(?:${mark}(\\d*))?(e[+-]?\\d+)?$`,
    'i',
  );

/** The spaces and apostrophes that can group digits with either decimal mark. */
const GROUP_SEPARATORS = " '\u2019\u00A0\u202F\u2009";
const NUMBER_PATTERNS = {
  point: numberPattern(`[,${GROUP_SEPARATORS}]`, '\\.'),
  comma: numberPattern(`[.${GROUP_SEPARATORS}]`, ','),
};

/** Reads the cell with `mark` as its decimal mark. Returns null if the cell is not a valid number with that mark. */
function toPlainNotation(cell: string, mark: DecimalMark): string | null {
  const match = cell.length <= LIMITS.numberLength && NUMBER_PATTERNS[mark].exec(cell);
  if (!match) return null;
  const [, whole = '', fraction = '', exponent = ''] = match;
  const digits = whole.replace(/[^\d+-]/g, '');
  const isGrouped = digits !== whole;
  if (!/\d/.test(digits + fraction) || (isGrouped && exponent)) return null;
  return digits + (fraction && `.${fraction}`) + exponent;
}

const isValidWithOneMarkOnly = (cell: string): boolean =>
  (toPlainNotation(cell, 'point') === null) !== (toPlainNotation(cell, 'comma') === null);

export function isNumber(cell: string): boolean {
  return toPlainNotation(cell, 'point') !== null || toPlainNotation(cell, 'comma') !== null;
}

/**
 * Returns a function that converts a cell of one column to plain notation. The column's decimal mark is the one given
 * as a hint, or else that of the first cell which is valid with only one mark. If neither decides, `1,200` is refused
 * as ambiguous. `1.200` is then read as 1.2, unless `prefersDecimalComma` says that the file probably comes from a
 * locale with decimal commas, in which case it is refused too.
 */
export function numberReader(
  cells: string[],
  options: ReadOptions,
  prefersDecimalComma: boolean,
): (cell: string) => string {
  const given = options.decimal;
  const decidingCell = given ? undefined : cells.find(isValidWithOneMarkOnly);
  const mark =
    given ?? (decidingCell === undefined ? null : toPlainNotation(decidingCell, 'point') ? 'point' : 'comma');

  return (cell) => {
    const number = toPlainNotation(cell, mark ?? 'point');
    if (number === null && mark && isNumber(cell)) {
      const source =
        decidingCell === undefined
          ? `${formatHint(options, 'decimal', mark)} was given`
          : `${quote(decidingCell)} has a decimal ${mark}`;
      throw new Refusal(
        'invalid_row',
        `size ${quote(cell)} has another decimal mark, but ${source}. Use the same mark throughout.`,
      );
    }
    if (number === null) {
      throw new Refusal(
        'invalid_row',
        `size must be a number or a time, but is ${cell ? quote(cell) : 'empty'}.`,
      );
    }
    if (!mark && (cell.includes(',') || (prefersDecimalComma && cell.includes('.')))) {
      throw new Refusal(
        'ambiguous_number',
        `size ${quote(cell)} could be ${number} or ${toPlainNotation(cell, 'comma')}. ` +
          `Add ${formatHint(options, 'decimal', 'point')} or ${formatHint(options, 'decimal', 'comma')}.`,
      );
    }
    return number;
  };
}

/** A row of a report whose time is still text, because the report's decimal mark is not yet known. */
export type RowWithRawTime = Omit<Row, 'size'> & { time: string };

/** Whether a time is a number and is not negative. */
const isUsable = (time: string): boolean => isNumber(time) && !/^-[^e]*[1-9]/i.test(time);

/** Returns a function that parses the times of one report, which share a decimal mark. An unusable time gives null. */
function timeReader(tests: RowWithRawTime[], options: ReadOptions): (time: string) => Decimal | null {
  const readTime = numberReader(tests.map(({ time }) => time).filter(isUsable), options, false);
  return (time) => (isUsable(time) ? readQuantity(readTime(time), SIZE, 'time') : null);
}

export function parseTestTimes(tests: RowWithRawTime[], options: ReadOptions): Row[] {
  const read = timeReader(tests, options);
  return tests.map(({ time, ...test }) => ({ ...test, size: inRow(test.number, () => read(time)) }));
}

/** Parses the times of a report's suites. An invalid time gives null and no error, since the tests are still usable. */
export function parseSuiteTimes(
  suites: RowWithRawTime[],
  tests: RowWithRawTime[],
  options: ReadOptions,
): (Decimal | null)[] {
  const read = timeReader([...tests, ...suites], options);
  return suites.map(({ time }) => {
    try {
      return read(time);
    } catch (error) {
      if (error instanceof Refusal) return null;
      throw error;
    }
  });
}
