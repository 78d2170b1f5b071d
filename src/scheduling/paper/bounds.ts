// The bounds on the worst ratio of any online algorithm on two machines, as functions of the speed ratio s. They are
// Table 1 (max-min) and Table 2 (min-max) of Epstein and Ye's paper. The lower bound is what an adversary can force,
// and the upper bound is what A_α guarantees.
//
// The two meet except in one range of s for each objective. There docs/proofs.md finds the best possible ratio. The
// ranges' ends, s₁ to s₅, are computed from their equations, because the paper misprints two of them.
import { decimalToNumber } from '../decimal.js';
import { leastMaxRatio } from '../max-ratio.js';
import { POLICIES } from '../policies/index.js';
import type { SchedulingModel } from '../model.js';
import { alphaAndBeta } from './tuned-alpha.js';
import { RHO_0 } from './max-min-gap.js';
import { sOf, twoMachines } from './two-machines.js';

/** The root of a function that is negative at `low` and positive at `high`. */
function bisect(f: (x: number) => number, low: number, high: number): number {
  const middle = (low + high) / 2;
  if (middle === low || middle === high) return middle;
  return f(middle) > 0 ? bisect(f, low, middle) : bisect(f, middle, high);
}

/** R(s₁) ≈ 2.324718. From s₁ to s₂, the lower bound of Lemma 6 stays at this value. */
const PLATEAU = decimalToNumber(RHO_0);

/** s₁ ≈ 5.40431, where the game of Lemma 3, case c, stops working: s = 2x + 1/x + 2, with x = R(s) − 1. */
export const S1 = 2 * (PLATEAU - 1) + 1 / (PLATEAU - 1) + 2;
/** s₂ ≈ 7.15919, where the second bound of Lemma 6 rises above the plateau. */
export const S2 = PLATEAU ** 3 - PLATEAU ** 2;
/** The s ≈ 6.01058 at which U(s) of max-min-gap.ts rises above the plateau. */
export const PLATEAU_END = (2 * PLATEAU ** 2 - PLATEAU - 1) / (2 + 2 * PLATEAU - PLATEAU ** 2);
/** s₃ ≈ 8.24264, from where A_α is again the best possible for max-min. */
export const S3 = 4 + 3 * Math.SQRT2;
/** s₄ ≈ 1.46557, up to where A_α is the best possible for min-max. */
export const S4 = bisect((s) => s ** 3 - s ** 2 - 1, 1, 2);
/** s₅ = 1 + √3. From there on, no policy for min-max beats the fast machine alone. */
export const S5 = 1 + Math.sqrt(3);

/** The lower bound of Lemma 6: the plateau up to s₂, and then R₁(s), the root of x³ − x² = s. */
export function lemma6Ratio(s: number): number {
  return s <= S2 ? PLATEAU : bisect((x) => x ** 3 - x ** 2 - s, 2, 3);
}

/** The reply of GET /v1/bounds, whose schema describes the fields. */
export interface Bounds {
  alpha: number | null;
  beta: number | null;
  lower: number;
  upper: number;
  tight: boolean;
  best: number;
  online: number;
}

export function boundsFor(model: SchedulingModel): Bounds {
  const two = twoMachines(model);
  const s = sOf(two);
  const isMaxMin = model.objective === 'max-min';
  const tight = isMaxMin ? s <= S1 || s >= S3 : s <= S4 || s >= S5;
  const upper = POLICIES.alpha.profile(model).guarantee;
  const best = leastMaxRatio(model);
  // For min-max, `reserve` reaches the lower bound of Lemma 7, so that bound is `best`. For max-min, Lemma 6 is
  // computed in doubles, and rounding must not lift it above `best`.
  const lowerInGap = isMaxMin ? Math.min(lemma6Ratio(s), best) : best;
  return {
    ...(alphaAndBeta(two) ?? { alpha: null, beta: null }),
    lower: tight ? upper : lowerInGap,
    upper,
    tight,
    best,
    online: POLICIES.greedy.profile(model).guarantee,
  };
}
