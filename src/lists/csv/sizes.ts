// Reads a CSV's column of sizes. The column holds either plain numbers throughout, or times throughout, such as `1m
// 23s`, `184ms` or `1:30`. Times are converted to seconds.
import { LIMITS } from '../../limits.js';
import { quote, Refusal } from '../../refusal.js';
import { type Decimal, formatDecimal, ONE, parseDecimal } from '../../scheduling/decimal.js';
import { sum } from '../../scheduling/integers.js';
import { readQuantity, SIZE } from '../../scheduling/quantities.js';
import type { ReadOptions } from '../format.js';
import { isNumber, numberReader } from '../numbers.js';

/** The units of time. A capital M alone is not accepted, since it more likely means a million than a minute. */
const UNITS: [pattern: RegExp, seconds: string][] = [
  [/^(ns|nanoseconds?)$/i, '0.000000001'],
  [/^([uµμ]s|microseconds?)$/i, '0.000001'],
  [/^(ms|msecs?|millis|milliseconds?)$/i, '0.001'],
  [/^(s|secs?|seconds?)$/i, '1'],
  [/^(m|[Mm]in(ute)?s?)$/, '60'],
  [/^(h|hrs?|hours?)$/i, '3600'],
  [/^(d|days?)$/i, '86400'],
];

export function secondsIn(unit: string): Decimal | null {
  const found = UNITS.find(([pattern]) => pattern.test(unit));
  return found ? parseDecimal(found[1]) : null;
}

/** One term of a time, such as the `23s` of `1m 23s`: the amount as written, and the length of its unit in seconds. */
type TimeTerm = [amount: string, unit: Decimal];

/** Matches `mm:ss` and `hh:mm:ss`. Days may come first, as in Slurm's `2-01:00:00` and Python's `2 days, 1:00:00`. */
const CLOCK = /^(?:(?:(\d+)(?:-| days?,? ))?(\d+):(?=\d\d:))?(\d+):([0-5]\d)(?:[.,](\d+))?$/;
const TERM = /(\d[\d.,]*|\.\d+)\s*(\p{L}+)\s*/guy;

/** Splits a time into terms, whose units must run from larger to smaller. Returns null if the cell is not a time. */
function termsOf(cell: string): TimeTerm[] | null {
  if (cell.length > LIMITS.numberLength) return null;
  const clock = CLOCK.exec(cell);
  if (clock) {
    const [, days = '0', hours = '0', minutes = '0', seconds = '0', fraction = ''] = clock;
    const whole = ((BigInt(days) * 24n + BigInt(hours)) * 60n + BigInt(minutes)) * 60n + BigInt(seconds);
    return [[`${whole}${fraction}e-${fraction.length}`, ONE]];
  }
  const terms: TimeTerm[] = [];
  let length = 0;
  for (const [text, amount = '', word = ''] of cell.matchAll(TERM)) {
    const unit = secondsIn(word);
    if (unit === null || !isNumber(amount) || unit >= (terms.at(-1)?.[1] ?? Infinity)) return null;
    terms.push([amount, unit]);
    length += text.length;
  }
  return length > 0 && length === cell.length ? terms : null;
}

export function isSize(cell: string): boolean {
  return isNumber(cell) || termsOf(cell) !== null;
}

/** Returns a function that converts a cell of the column to plain notation, such as "83.5", and notes on the column. */
export function sizeReader(
  cells: string[],
  options: ReadOptions,
  prefersDecimalComma: boolean,
): { readSize: (cell: string) => string; notes: string[] } {
  const exampleTime = cells.find((cell) => termsOf(cell) !== null);
  if (exampleTime === undefined)
    return { readSize: numberReader(cells, options, prefersDecimalComma), notes: [] };

  const amounts = cells.flatMap((cell) => termsOf(cell)?.map(([amount]) => amount) ?? []);
  const readAmount = numberReader(amounts, options, prefersDecimalComma);
  const readSize = (cell: string): string => {
    const terms = cell === '0' ? [] : termsOf(cell);
    if (!terms) {
      throw new Refusal(
        'invalid_row',
        `size must be a time with a unit, like ${quote(exampleTime)} in the same column, but is ${cell ? quote(cell) : 'empty'}.`,
      );
    }
    const seconds = terms.map(([amount, unit]) => readQuantity(readAmount(amount), SIZE, 'size') * unit);
    return formatDecimal(sum(seconds) / ONE);
  };
  const short = cells.find((cell) => /^\d+:\d\d$/.test(cell));
  return {
    readSize,
    notes: short ? [`Times such as ${quote(short)} were read as minutes and seconds.`] : [],
  };
}
