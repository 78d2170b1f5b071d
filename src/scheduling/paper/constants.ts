// The paper's functions of s = n/d, each as the double nearest to its true value. Achieved ratios are
// rounded the same way, so a ratio that is within its guarantee never looks larger in JSON.
import { nearestDouble } from '../decimal.js';
import { type Fraction, fraction } from '../fraction.js';
import { sqrt } from '../integers.js';
import type { TwoMachines } from './two-machines.js';

/** Enough bits to survive the cancellation in β as s nears 2. */
const SCALE = 1n << 256n;

/** d·√(5s² + 2s + 1), times SCALE. */
function scaledRoot({ ticksPerUnit: { slow: n, fast: d } }: TwoMachines): bigint {
  return sqrt((5n * n * n + 2n * n * d + d * d) * SCALE * SCALE);
}

/** α of sections 3.1 and 4.2, to far more bits than a double has. */
function nearAlpha(two: TwoMachines): Fraction {
  const { slow: n, fast: d } = two.ticksPerUnit;
  const excess = scaledRoot(two) - (n + d) * SCALE;
  return two.objective === 'max-min'
    ? fraction(excess * d, 2n * n * n * SCALE)
    : fraction(excess, 2n * n * SCALE);
}

/** α and β = α / (1 − sα), or null where A_α is not used. */
export function thresholds(two: TwoMachines): { alpha: number; beta: number } | null {
  if (!hasAlpha(two)) return null;
  const { slow: n, fast: d } = two.ticksPerUnit;
  const { numerator, denominator } = nearAlpha(two);
  return {
    alpha: nearestDouble(numerator, denominator),
    beta: nearestDouble(numerator * d, denominator * d - numerator * n),
  };
}

/** sα, the most of the work that A_α ever puts on the fast machine. For display, not for decisions. */
export function paperShare(two: TwoMachines): Fraction {
  const { numerator, denominator } = nearAlpha(two);
  return fraction(numerator * two.ticksPerUnit.slow, denominator * two.ticksPerUnit.fast);
}

/** R(s) of Theorem 2 for max-min, R′(s) of Theorem 9 for min-max. */
export function alphaRatio(two: TwoMachines): number {
  const { slow: n, fast: d } = two.ticksPerUnit;
  return two.objective === 'max-min'
    ? nearestDouble((3n * n + d) * SCALE + scaledRoot(two), 2n * (n + d) * SCALE)
    : nearestDouble((n - d) * SCALE + scaledRoot(two), 2n * n * SCALE);
}

/** Section 4.2 gives min-max an α only below s = 2. */
export function hasAlpha({ objective, ticksPerUnit }: TwoMachines): boolean {
  return objective === 'max-min' || ticksPerUnit.slow < 2n * ticksPerUnit.fast;
}

/**
 * α is the positive root of a quadratic, so that quadratic at x/y has the sign of x − α·y.
 * With s = n/d, the denominators are multiplied out.
 */
export function alphaQuadratic(
  { objective, ticksPerUnit: { slow: n, fast: d } }: TwoMachines,
  x: bigint,
  y: bigint,
): bigint {
  return objective === 'max-min'
    ? x * (n * n * x + (n + d) * d * y) - d * d * y * y // s²x² + (s+1)xy − y²
    : x * (n * x + (n + d) * y) - n * y * y; // sx² + (s+1)xy − sy²
}

/** Whether x > α·y, exactly. */
export function exceedsAlpha(two: TwoMachines, x: bigint, y: bigint): boolean {
  return alphaQuadratic(two, x, y) > 0n;
}
