// Formats numbers for people to read, in charts, on the web page and in messages. The locale is always en-US.

const plain = new Intl.NumberFormat('en-US', { maximumFractionDigits: 20 });

/**
 * Rounds to `digits` significant digits, but never rounds away digits before the decimal point: 1234567.8 gives
 * "1,234,568". A positive value below 1e-4, or from 1e9 up, is written with an exponent. Meant for values ≥ 0.
 */
export function formatNumber(value: number, digits = 6): string {
  const rounded =
    value >= 10 ** digits && value < 1e9 ? Math.round(value) : Number(value.toPrecision(digits));
  const isExtreme = rounded !== 0 && (rounded < 1e-4 || rounded >= 1e9);
  return isExtreme ? rounded.toExponential() : plain.format(rounded);
}

/** Rounds to three decimal places. A ratio just above 1 gives "< 1.001", since "1" would claim that it is optimal. */
export function formatRatio(ratio: number): string {
  const rounded = Number(ratio.toFixed(3));
  return rounded === 1 && ratio > 1 ? '< 1.001' : formatNumber(rounded);
}

/** Formats a measured time to three significant digits, since further digits would be noise. */
export function formatSeconds(seconds: number): string {
  return `${formatNumber(seconds, 3)} s`;
}

/** For example "1 job" or "1,200 jobs". The noun's plural must end in a plain "s". */
export function formatCount(count: number, noun: string): string {
  return `${plain.format(count)} ${noun}${count === 1 ? '' : 's'}`;
}
