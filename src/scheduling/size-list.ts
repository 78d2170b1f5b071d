// A long list of sizes, packed into one string such as "2 0.5 10". One string is copied to a worker thread far faster
// than an array of bigints.
import { type Decimal, DECIMAL_PLACES, formatDecimal, parseDecimal, tenTo } from './decimal.js';

export type SizeList = string;

export function sizeListOf(jobs: readonly { size: Decimal }[]): SizeList {
  return jobs.map(({ size }) => formatDecimal(size)).join(' ');
}

/**
 * The sizes as whole numbers of `unit`, the largest power of ten up to 1 that divides them all. Small integers are
 * faster.
 */
export function parseSizeList(list: SizeList): { sizes: bigint[]; unit: Decimal } {
  let places = 0;
  let length = 0;
  for (const text of entriesOf(list)) {
    const point = text.indexOf('.');
    if (point >= 0) places = Math.max(places, text.length - point - 1);
    length++;
  }
  // Giving the length makes the array once. Growing it would leave as much memory again as garbage.
  const entries = entriesOf(list);
  const sizes = Array.from({ length }, () => parseDecimal(entries.next().value as string, places));
  return { sizes, unit: tenTo(DECIMAL_PLACES - places) };
}

/** Converts amounts in the `unit` of a parsed list back to Decimals. */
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
