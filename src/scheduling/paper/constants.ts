// The paper's functions of s = n/d, each as the double nearest to its true value. Achieved ratios are
// rounded the same way, so a ratio that is within its guarantee never looks larger in JSON.
import { nearestDouble } from '../decimal.js';
import { sqrt } from '../integers.js';
import type { TwoMachines } from './two-machines.js';
import { hasAlpha } from './threshold.js';

/** Enough bits to survive the cancellation in β as s nears 2. */
const SCALE = 1n << 256n;

/** d·√(5s² + 2s + 1), times SCALE. */
function scaledRoot({ pace: { slow: n, fast: d } }: TwoMachines): bigint {
  return sqrt((5n * n * n + 2n * n * d + d * d) * SCALE * SCALE);
}

/** α and β = α / (1 − sα) of sections 3.1 and 4.2, or null where A_α is not used. */
export function thresholds(two: TwoMachines): { alpha: number; beta: number } | null {
  if (!hasAlpha(two)) return null;
  const { slow: n, fast: d } = two.pace;
  const excess = scaledRoot(two) - (n + d) * SCALE;
  const [above, below] =
    two.objective === 'max-min' ? [excess * d, 2n * n * n * SCALE] : [excess, 2n * n * SCALE];
  return { alpha: nearestDouble(above, below), beta: nearestDouble(above * d, below * d - above * n) };
}

/** R(s) of Theorem 2 for max-min, R′(s) of Theorem 9 for min-max. */
export function alphaRatio(two: TwoMachines): number {
  const { slow: n, fast: d } = two.pace;
  return two.objective === 'max-min'
    ? nearestDouble((3n * n + d) * SCALE + scaledRoot(two), 2n * (n + d) * SCALE)
    : nearestDouble((n - d) * SCALE + scaledRoot(two), 2n * n * SCALE);
}
