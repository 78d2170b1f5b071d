import { type Decimal, DECIMAL_PLACES, formatDecimal, parseDecimal, tenTo } from './decimal.js';

/** Sizes in plain notation with a space between them. One string crosses to a thread far faster than an array. */
export type SizeList = string;

export function sizeListOf(jobs: readonly { size: Decimal }[]): SizeList {
  return jobs.map(({ size }) => formatDecimal(size)).join(' ');
}

/** The sizes as whole numbers of the largest power of ten that serves them all, which keeps them small. */
export function parseSizeList(list: SizeList): { sizes: bigint[]; unit: Decimal } {
  let places = 0;
  let length = 0;
  for (const text of entriesOf(list)) {
    const point = text.indexOf('.');
    if (point >= 0) places = Math.max(places, text.length - point - 1);
    length++;
  }
  // With its length known, the array is made once. Growing it would leave as much again in garbage.
  const entries = entriesOf(list);
  const sizes = Array.from({ length }, () => parseDecimal(entries.next().value as string, places));
  return { sizes, unit: tenTo(DECIMAL_PLACES - places) };
}

/** Amounts in the `unit` of a parsed list, as Decimals again. */
export function inDecimals(amounts: readonly bigint[], unit: Decimal): Decimal[] {
  return amounts.map((amount) => amount * unit);
}

export function* entriesOf(list: SizeList): Generator<string> {
  for (let start = 0, end = 0; start < list.length; start = end + 1) {
    end = list.indexOf(' ', start);
    if (end < 0) end = list.length;
    yield list.slice(start, end);
  }
}
