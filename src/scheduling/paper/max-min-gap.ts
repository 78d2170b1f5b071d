// For max-min at speed ratios s from about 5.40 to 8.24, the lower and upper bounds in Epstein and Ye's paper differ.
// docs/proofs.md shows that the best possible ratio there is max(ρ₀, U(s)), and this file computes it.
//
// Both numbers are irrational. Each is rounded up at the last place of a Decimal, so comparing a user's `maxRatio` with
// the rounded value gives the same answer as comparing it with the true one.
import { type Decimal, ONE, parseDecimal } from '../decimal.js';
import { ceilDiv, max, sqrt } from '../integers.js';
import type { TwoMachines } from './two-machines.js';

/** ρ₀ = 1 + r, where r³ − r = 1. It is the constant lower bound of the paper's Lemma 6. */
export const RHO_0: Decimal = parseDecimal('2.3247179572447460259609088544780973407345');

/** U(s), the positive root of (s + 2)ρ² = (2s + 1)(ρ + 1). */
function rootU({ ticksPerUnit: { slow: n, fast: d } }: TwoMachines): Decimal {
  // The slow machine takes s times as long for each unit of work, so s = n / d.
  const [a, b] = [n + 2n * d, 2n * n + d];
  const rootRoundedUp = sqrt((b * b + 4n * a * b) * ONE * ONE - 1n) + 1n;
  return ceilDiv(b * ONE + rootRoundedUp, 2n * a);
}

/** A ratio that `reserve` can guarantee for max-min at any s. It is below the paper's only inside the gap. */
export function gapRatio(two: TwoMachines): Decimal {
  return max(RHO_0, rootU(two));
}
