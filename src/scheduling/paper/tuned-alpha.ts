// The α that Epstein and Ye derive for each objective (sections 3.1 and 4.2), and the ratio that A_α has with it. Both
// are functions of the speed ratio s = n/d, where n and d are integers.
//
// That α is usually irrational, so it is handled in two ways. A decision compares with it exactly, through the
// quadratic equation that defines it. For display, each value is the double nearest to the true one. Achieved ratios
// are rounded the same way, so a ratio that is within its guarantee never looks larger in a reply.
import { nearestDouble } from '../decimal.js';
import { type Fraction, fraction } from '../fraction.js';
import { sqrt } from '../integers.js';
import type { TwoMachines } from './two-machines.js';

/** Square roots are taken in fixed point, with 256 bits. That is enough even for β, whose terms cancel as s nears 2. */
const SCALE = 1n << 256n;

/** d·√(5s² + 2s + 1), times SCALE. */
function scaledRoot({ ticksPerUnit: { slow: n, fast: d } }: TwoMachines): bigint {
  return sqrt((5n * n * n + 2n * n * d + d * d) * SCALE * SCALE);
}

/** α as a fraction, with far more precision than a double has. */
function preciseAlpha(two: TwoMachines): Fraction {
  const { slow: n, fast: d } = two.ticksPerUnit;
  const excess = scaledRoot(two) - (n + d) * SCALE;
  return two.objective === 'max-min'
    ? fraction(excess * d, 2n * n * n * SCALE)
    : fraction(excess, 2n * n * SCALE);
}

/** α and the paper's β = α / (1 − sα). Null where the paper has no α. */
export function alphaAndBeta(two: TwoMachines): { alpha: number; beta: number } | null {
  if (!hasAlpha(two)) return null;
  const { slow: n, fast: d } = two.ticksPerUnit;
  const { numerator, denominator } = preciseAlpha(two);
  return {
    alpha: nearestDouble(numerator, denominator),
    beta: nearestDouble(numerator * d, denominator * d - numerator * n),
  };
}

/** sα, the largest share of the work that A_α puts on the fast machine before the last job. It is for display only. */
export function paperShare(two: TwoMachines): Fraction {
  const { numerator, denominator } = preciseAlpha(two);
  return fraction(numerator * two.ticksPerUnit.slow, denominator * two.ticksPerUnit.fast);
}

/** The guarantee of A_α: R(s) of Theorem 2 for max-min, and R′(s) of Theorem 9 for min-max. */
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
 * A number with the sign of x − α·y. α is the positive root of a quadratic, and this is that quadratic at x/y, with all
 * denominators multiplied out.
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
