import { exceedsAlpha, hasAlpha } from '../paper/threshold.js';
import { type Arrival, chooserOf, type Side, type TwoMachines } from '../paper/two-machines.js';
import { OBJECTIVES } from '../rules.js';
import { alpha } from './alpha.js';
import type { Policy } from './policy.js';

/**
 * Greedy, overruled wherever it would break one of the two facts that Theorems 2 and 9 rest on.
 * One machine is always safe, so it has A_α's bound. docs/policies.md gives the argument.
 */
export const guarded: Policy = {
  objectives: OBJECTIVES,
  mostMachines: 2,
  chooser: (rules) => chooserOf(rules, choose),
  terms: alpha.terms,
};

function choose(two: TwoMachines, arrival: Arrival): Side {
  const { m1, m2, p, sp, last } = arrival;
  const wish = (two.objective === 'min-max' ? m1 + sp < m2 + p : m1 < m2) ? 'slow' : 'fast';
  if (last) return p === 0n ? 'fast' : wish;
  if (!hasAlpha(two)) return wish;
  if (wish === 'slow') return slowIsSafe(two, arrival) ? 'slow' : 'fast';
  return fastIsSafe(two, arrival) ? 'fast' : 'slow';
}

/** M2 + p > α(M1 + sp), as for every job that A_α puts on the slow machine. */
function slowIsSafe(two: TwoMachines, { m1, m2, p, sp }: Arrival): boolean {
  return exceedsAlpha(two, m2 + p, m1 + sp);
}

/** M2 + p ≤ β·M1 (Observation 1), written as M2 + p ≤ α(M1 + s(M2 + p)). */
function fastIsSafe(two: TwoMachines, { m1, m2, p }: Arrival): boolean {
  const onSlowMachine = ((m2 + p) / two.pace.fast) * two.pace.slow;
  return !exceedsAlpha(two, m2 + p, m1 + onSlowMachine);
}
