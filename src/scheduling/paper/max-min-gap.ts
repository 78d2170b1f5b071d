// The best ratio where Table 1 leaves max-min open: max(ρ₀, U(s)). docs/proofs.md has both halves of the proof.
// Each value is rounded up at the last place of a Decimal, so a Decimal reaches it exactly when it reaches the true one.
import { type Decimal, ONE, parseDecimal } from '../decimal.js';
import { ceilDiv, max, sqrt } from '../integers.js';
import type { TwoMachines } from './two-machines.js';

/** ρ₀ = R(s₁), the plateau of Lemma 6: 1 + r, where r³ − r = 1. */
export const RHO_0: Decimal = parseDecimal('2.3247179572447460259609088544780973407345');

/** U(s), the positive root of (s + 2)ρ² = (2s + 1)(ρ + 1). */
function rootU({ ticksPerUnit: { slow: n, fast: d } }: TwoMachines): Decimal {
  const [a, b] = [n + 2n * d, 2n * n + d];
  const rootRoundedUp = sqrt((b * b + 4n * a * b) * ONE * ONE - 1n) + 1n;
  return ceilDiv(b * ONE + rootRoundedUp, 2n * a);
}

/** A ratio that `reserve` keeps for max-min at any s. It is below R(s) only between s₁ and s₃. */
export function gapRatio(two: TwoMachines): Decimal {
  return max(RHO_0, rootU(two));
}
