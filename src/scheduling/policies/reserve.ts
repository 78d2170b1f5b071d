// The policy `reserve`: greedy with a cap on the fastest machine (capped-greedy.ts), on any number of machines. The cap
// is set for the user's `maxRatio`, or else for the best ratio that docs/proofs.md proves, which this file computes.
import { ONE } from '../decimal.js';
import { type Fraction, fraction, greater, isLess, lesser } from '../fraction.js';
import { max, sum } from '../integers.js';
import { OBJECTIVES, rankedSpeeds, type SchedulingModel } from '../model.js';
import {
  cappedChooser,
  cappedProfile,
  explainCapped,
  explainCappedAmongMany,
  reachesPaperRatio,
  type Target,
} from './capped-greedy.js';
import { greedyRatio } from './greedy.js';
import type { Policy } from './policy.js';

export const reserve: Policy = {
  description:
    'Like greedy, except that until the last job the fastest machine may hold only a share of the work. It has the best proved guarantee, and does well on long streams of small jobs.',
  objectives: OBJECTIVES,
  maxMachines: Infinity,
  chooser: (model) => cappedChooser(model, targetOf(model)),
  profile: (model) => cappedProfile(model, targetOf(model)),
  explain: (model, placement) => explainCapped(model, targetOf(model), placement),
  explainAmongMany: (model, placement) => explainCappedAmongMany(model, targetOf(model), placement),
};

function targetOf(model: SchedulingModel): Target {
  const target = model.maxRatio === null ? defaultTarget(model) : fraction(model.maxRatio, ONE);
  return target === 'paper' || isLess(target, greedyRatio(model)) ? target : 'greedy';
}

/** Whether a ratio is at least the default one, exactly. */
export function reachesDefaultRatio(model: SchedulingModel, ratio: Fraction): boolean {
  const target = defaultTarget(model);
  return target === 'paper' ? reachesPaperRatio(model, ratio) : !isLess(ratio, target);
}

/**
 * The smallest proved ratio, except that for max-min it is never below the paper's. Stored sessions do not record this
 * default, so changing it would change how they go on.
 */
function defaultTarget(model: SchedulingModel): Fraction | 'paper' {
  const v = rankedSpeeds(model);
  if (model.objective === 'max-min') return v.length === 2 ? 'paper' : greedyRatio(model);
  const [v1, v2] = v as [bigint, bigint];
  const isBelowS4 = v1 ** 3n - v1 ** 2n * v2 < v2 ** 3n; // s³ − s² < 1
  return v.length === 2 && isBelowS4 ? 'paper' : lesser(leastForMinMax(v), greedyRatio(model));
}

/**
 * The smallest ratio that "Min-max on any machines" in docs/proofs.md proves, in its letters: the speeds are v₁ ≥ … ≥
 * v_m, S is their sum, T = S − v₁, and u is the largest size that a job before the last can have.
 */
function leastForMinMax(speeds: bigint[]): Fraction {
  // The speeds are doubled, so that v₁/2 is a whole number.
  const v = speeds.map((speed) => 2n * speed);
  const [v1, v2] = v as [bigint, bigint];
  const m = BigInt(v.length);
  const S = sum(v);
  const T = S - v1;
  const u = max(v1 / 2n, v2);
  const onePlus = (numerator: bigint, denominator: bigint): Fraction =>
    fraction(denominator + numerator, denominator);

  const A = onePlus(T * (v1 + (m - 2n) * u), T * T + v1 * (S - u));
  if (m === 2n) return A;
  const placedFreely = onePlus((m - 2n) * u, S);
  const turnedAway = lesser(A, fraction(S + (m - 3n) * u, T));
  return greater(placedFreely, turnedAway);
}
