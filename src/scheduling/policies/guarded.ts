import { isBetter, OBJECTIVES, type Rules, type Side, valueOfLoads } from '../rules.js';
import { exceedsAlpha, hasAlpha } from '../paper/threshold.js';
import { alpha } from './alpha.js';
import { greedy } from './greedy.js';
import type { Arrival, Policy } from './policy.js';

/**
 * Greedy, overruled wherever it would break one of the two facts that Theorems 2 and 9 rest on.
 * One machine is always safe, so it has A_α's bound. docs/policies.md gives the argument.
 */
export const guarded: Policy = {
  objectives: OBJECTIVES,
  usesAlpha: true,

  choose(rules, arrival) {
    if (arrival.last) return betterSide(rules, arrival);
    const wish = greedy.choose(rules, arrival);
    if (!hasAlpha(rules)) return wish;
    if (wish === 'slow') return slowIsSafe(rules, arrival) ? 'slow' : 'fast';
    return fastIsSafe(rules, arrival) ? 'fast' : 'slow';
  },

  guarantee: alpha.guarantee,
};

/** M2 + p > α(M1 + sp), as for every job that A_α puts on the slow machine. */
function slowIsSafe(rules: Rules, { m1, m2, p, sp }: Arrival): boolean {
  return exceedsAlpha(rules, m2 + p, m1 + sp);
}

/** M2 + p ≤ β·M1 (Observation 1), written as M2 + p ≤ α(M1 + s(M2 + p)). */
function fastIsSafe(rules: Rules, { m1, m2, p }: Arrival): boolean {
  const onSlowMachine = ((m2 + p) / rules.pace.fast) * rules.pace.slow;
  return !exceedsAlpha(rules, m2 + p, m1 + onSlowMachine);
}

function betterSide({ objective }: Rules, { m1, m2, p, sp }: Arrival): Side {
  const onSlow = valueOfLoads(objective, m1 + sp, m2);
  const onFast = valueOfLoads(objective, m1, m2 + p);
  return isBetter(objective, onSlow, onFast) ? 'slow' : 'fast';
}
