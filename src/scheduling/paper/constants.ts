// The paper's functions of s = n/d, each as the double nearest to its true value. Achieved ratios are
// rounded the same way, so a ratio that is within its guarantee never looks larger in JSON.
import { nearestDouble } from '../decimal.js';
import { sqrt } from '../integers.js';
import type { Rules } from '../rules.js';
import { hasAlpha } from './threshold.js';

/** Enough bits to survive the cancellation in β as s nears 2. */
const SCALE = 1n << 256n;

/** d·√(5s² + 2s + 1), times SCALE. */
function scaledRoot({ pace: { slow: n, fast: d } }: Rules): bigint {
  return sqrt((5n * n * n + 2n * n * d + d * d) * SCALE * SCALE);
}

/** α and β = α / (1 − sα) of sections 3.1 and 4.2, or null where A_α is not used. */
export function thresholds(rules: Rules): { alpha: number; beta: number } | null {
  if (!hasAlpha(rules)) return null;
  const { slow: n, fast: d } = rules.pace;
  const excess = scaledRoot(rules) - (n + d) * SCALE;
  const [above, below] =
    rules.objective === 'max-min' ? [excess * d, 2n * n * n * SCALE] : [excess, 2n * n * SCALE];
  return { alpha: nearestDouble(above, below), beta: nearestDouble(above * d, below * d - above * n) };
}

/** R(s) of Theorem 2 for max-min, R′(s) of Theorem 9 for min-max. */
export function alphaRatio(rules: Rules): number {
  const { slow: n, fast: d } = rules.pace;
  return rules.objective === 'max-min'
    ? nearestDouble((3n * n + d) * SCALE + scaledRoot(rules), 2n * (n + d) * SCALE)
    : nearestDouble((n - d) * SCALE + scaledRoot(rules), 2n * n * SCALE);
}

/** 1 + 1/s, the makespan ratio of using the fast machine alone. */
export function fastOnlyRatio({ pace: { slow: n, fast: d } }: Rules): number {
  return nearestDouble(n + d, n);
}

/** The best ratio without the promise: s + 1, or min(1 + 1/s, 1 + s/(s+1)). Greedy reaches it. */
export function onlineRatio(rules: Rules): number {
  const { slow: n, fast: d } = rules.pace;
  return rules.objective === 'max-min'
    ? nearestDouble(n + d, d)
    : Math.min(fastOnlyRatio(rules), nearestDouble(2n * n + d, n + d));
}
