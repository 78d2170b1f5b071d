// Tables 1 and 2 of the paper, and the best ratio between their bounds.
// The breakpoints come from their equations, as the paper misprints two.
import { decimalToNumber } from '../decimal.js';
import { leastMaxRatio } from '../max-ratio.js';
import { POLICIES } from '../policies/index.js';
import type { SchedulingModel } from '../model.js';
import { thresholds } from './constants.js';
import { RHO_0 } from './max-min-gap.js';
import { sOf, twoMachines } from './two-machines.js';

/** The root of a function that is negative at `low` and positive at `high`. */
function bisect(f: (x: number) => number, low: number, high: number): number {
  const middle = (low + high) / 2;
  if (middle === low || middle === high) return middle;
  return f(middle) > 0 ? bisect(f, low, middle) : bisect(f, middle, high);
}

/** R(s₁) ≈ 2.324718, the first option of Lemma 6. */
const PLATEAU = decimalToNumber(RHO_0);

/** Where case c of Lemma 3 stops having z ≥ x: s = 2x + 1/x + 2 with x = R − 1. */
export const S1 = 2 * (PLATEAU - 1) + 1 / (PLATEAU - 1) + 2;
/** Where the two options of Lemma 6 meet. */
export const S2 = PLATEAU ** 3 - PLATEAU ** 2;
/** ≈ 6.01058, where U(s) rises above the plateau. */
export const PLATEAU_END = (2 * PLATEAU ** 2 - PLATEAU - 1) / (2 + 2 * PLATEAU - PLATEAU ** 2);
export const S3 = 4 + 3 * Math.SQRT2;
export const S4 = bisect((s) => s ** 3 - s ** 2 - 1, 1, 2);
/** 1 + √3, from where the fast machine alone is the best policy for min-max. */
export const S5 = 1 + Math.sqrt(3);

/** Lemma 6: the plateau, then R₁(s), the root of x³ − x² = s. */
export function lemma6Ratio(s: number): number {
  return s <= S2 ? PLATEAU : bisect((x) => x ** 3 - x ** 2 - s, 2, 3);
}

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
  // `reserve` meets Lemma 7. Lemma 6 is worked out in doubles, which must not lift it above the best ratio.
  const lowerInGap = isMaxMin ? Math.min(lemma6Ratio(s), best) : best;
  return {
    ...(thresholds(two) ?? { alpha: null, beta: null }),
    lower: tight ? upper : lowerInGap,
    upper,
    tight,
    best,
    online: POLICIES.greedy.profile(model).guarantee,
  };
}
