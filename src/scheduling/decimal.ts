// Exact decimal numbers. Sizes such as 0.1 have no exact double, and a rounded sum could change a job's machine. So
// every amount is an integer count of 10⁻⁴⁰, and is rounded only once, for a reply.

/** An exact decimal, as a count of 10^-40. Sums and comparisons are plain bigint arithmetic. */
export type Decimal = bigint;

export const DECIMAL_PLACES = 40;

const POWERS_OF_TEN = Array.from({ length: 2 * DECIMAL_PLACES + 1 }, (_, power) => 10n ** BigInt(power));

export function tenTo(power: number): bigint {
  return POWERS_OF_TEN[power] ?? 10n ** BigInt(power);
}

export const ONE: Decimal = tenTo(DECIMAL_PLACES);

/** Reads plain notation such as "12.5" that is known to be valid. Users' input goes through quantities.ts instead. */
export function parseDecimal(text: string, places: number = DECIMAL_PLACES): Decimal {
  const point = text.indexOf('.');
  if (point < 0) return BigInt(text) * tenTo(places);
  return BigInt(text.slice(0, point) + text.slice(point + 1)) * tenTo(places - (text.length - point - 1));
}

/**
 * Most amounts have at most this many decimal places. For those, one division drops the trailing zeros, which is far
 * cheaper than printing all 40 places.
 */
const FEW_PLACES = 6;
const FEW_PLACES_UNIT = tenTo(DECIMAL_PLACES - FEW_PLACES);

/** The exact value in plain notation, without trailing zeros. */
export function formatDecimal(value: Decimal): string {
  const short = value / FEW_PLACES_UNIT;
  return short * FEW_PLACES_UNIT === value ? withPoint(short, FEW_PLACES) : withPoint(value, DECIMAL_PLACES);
}

function withPoint(units: bigint, places: number): string {
  const digits = units.toString().padStart(places + 1, '0');
  const point = digits.length - places;
  let end = digits.length;
  while (end > point && digits[end - 1] === '0') end--;
  return end === point ? digits.slice(0, point) : `${digits.slice(0, point)}.${digits.slice(point, end)}`;
}

export function decimalToNumber(value: Decimal): number {
  return nearestDouble(value, ONE);
}

/** The double nearest to a non-negative fraction. Converting both parts and dividing would round three times. */
export function nearestDouble(numerator: bigint, denominator: bigint): number {
  if (numerator === 0n) return 0;
  const estimate = Math.log2(Number(numerator) / Number(denominator));
  const shift = Math.max(0, 60 - Math.floor(estimate));
  const scaled = numerator << BigInt(shift);
  const quotient = scaled / denominator;
  // The quotient has about 60 bits, of which a double keeps 53. Setting the lowest bit if there is a remainder makes a
  // value just above a tie round up.
  const sticky = quotient * denominator === scaled ? 0n : 1n;
  return Number(quotient | sticky) / 2 ** shift;
}
