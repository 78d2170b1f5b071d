const plain = new Intl.NumberFormat('en-US', { maximumFractionDigits: 20 });

/** To some significant digits, but a whole part that is written out keeps all of its own. */
export function formatNumber(value: number, digits = 6): string {
  const rounded =
    value >= 10 ** digits && value < 1e9 ? Math.round(value) : Number(value.toPrecision(digits));
  const isExtreme = rounded !== 0 && (rounded < 1e-4 || rounded >= 1e9);
  return isExtreme ? rounded.toExponential() : plain.format(rounded);
}

/** To three places, but never so that a ratio above 1 passes for 1. */
export function formatRatio(ratio: number): string {
  const rounded = Number(ratio.toFixed(3));
  return rounded === 1 && ratio > 1 ? '< 1.001' : formatNumber(rounded);
}

/** A measured time, with only the digits that mean something. */
export function formatSeconds(seconds: number): string {
  return `${formatNumber(seconds, 3)} s`;
}

export function formatCount(count: number, noun: string): string {
  return `${plain.format(count)} ${noun}${count === 1 ? '' : 's'}`;
}
