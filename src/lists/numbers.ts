import { LIMITS } from '../limits.js';
import { quote, Refusal } from '../refusal.js';
import type { Decimal } from '../scheduling/decimal.js';
import { readQuantity, SIZE } from '../scheduling/quantities.js';
import { type DecimalMark, inRow, type ReadOptions, type Row, formatHint } from './format.js';

/** Whole digits, in groups of three (or the Indian two and three) if they are grouped at all. */
const numberPattern = (group: string, mark: string): RegExp =>
  new RegExp(
    `^([+-]?(?:\\d*|[1-9]\\d{0,2}(?:(?:${group}\\d\\d)*|(?:${group}\\d{3})*)${group}\\d{3}))(?:${mark}(\\d*))?(e[+-]?\\d+)?$`,
    'i',
  );

const GROUP_SEPARATORS = " '\u2019\u00A0\u202F\u2009";
const NUMBER_PATTERNS = {
  point: numberPattern(`[,${GROUP_SEPARATORS}]`, '\\.'),
  comma: numberPattern(`[.${GROUP_SEPARATORS}]`, ','),
};

/** The cell in plain notation if `mark` is the decimal mark, or null if it is then no number. */
function toPlainNotation(cell: string, mark: DecimalMark): string | null {
  const match = cell.length <= LIMITS.numberLength && NUMBER_PATTERNS[mark].exec(cell);
  if (!match) return null;
  const [, whole = '', fraction = '', exponent = ''] = match;
  const digits = whole.replace(/[^\d+-]/g, '');
  const isGrouped = digits !== whole;
  if (!/\d/.test(digits + fraction) || (isGrouped && exponent)) return null;
  return digits + (fraction && `.${fraction}`) + exponent;
}

export function isNumber(cell: string): boolean {
  return toPlainNotation(cell, 'point') !== null || toPlainNotation(cell, 'comma') !== null;
}

/**
 * Returns the reader for one column, which has one decimal mark throughout. The first cell that can be
 * read only one way settles it. With no such cell, `1,200` is refused, and so is `1.200` where the file
 * looks continental.
 */
export function numberReader(
  cells: string[],
  options: ReadOptions,
  prefersDecimalComma: boolean,
): (cell: string) => string {
  const given = options.decimal;
  const decidingCell = given
    ? undefined
    : cells.find((cell) => !toPlainNotation(cell, 'point') !== !toPlainNotation(cell, 'comma'));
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
        `size ${quote(cell)} has another decimal mark, but ${source}. Use one throughout.`,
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

export type RowWithRawTime = Omit<Row, 'size'> & { time: string };

const isUsable = (time: string): boolean => isNumber(time) && !/^-[^e]*[1-9]/i.test(time);

/** A report has one decimal mark, as a column does. An unusable time is unknown. */
function timeReader(tests: RowWithRawTime[], options: ReadOptions): (time: string) => Decimal | null {
  const readTime = numberReader(tests.map(({ time }) => time).filter(isUsable), options, false);
  return (time) => (isUsable(time) ? readQuantity(readTime(time), SIZE, 'time') : null);
}

export function parseTestTimes(tests: RowWithRawTime[], options: ReadOptions): Row[] {
  const read = timeReader(tests, options);
  return tests.map(({ time, ...test }) => ({ ...test, size: inRow(test.number, () => read(time)) }));
}

/** The times of a report's suites. One that cannot be read is no reason to refuse its tests. */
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
