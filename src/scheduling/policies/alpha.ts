import { alphaRatio, thresholds } from '../paper/constants.js';
import { exceedsAlpha, hasAlpha } from '../paper/threshold.js';
import { type Arrival, chooserOf, type Side, type TwoMachines, twoMachines } from '../paper/two-machines.js';
import { OBJECTIVES } from '../rules.js';
import { fastOnly } from './fast-only.js';
import type { Policy } from './policy.js';

/** Epstein and Ye's algorithm A_α (section 2). It keeps the fast machine free for the last job. */
function aAlpha(two: TwoMachines, { m1, m2, p, sp, last }: Arrival): Side {
  if (!hasAlpha(two)) return 'fast'; // Section 4.2
  if (last) return 'fast'; // Step 1
  return exceedsAlpha(two, m2 + p, m1 + sp) ? 'slow' : 'fast'; // Step 2
}

export const alpha: Policy = {
  objectives: OBJECTIVES,
  mostMachines: 2,
  chooser: (rules) => chooserOf(rules, aAlpha),

  terms(rules) {
    const two = twoMachines(rules);
    if (!hasAlpha(two)) return fastOnly.terms(rules);
    const ratio = alphaRatio(two);
    return { guarantee: ratio, needsPromise: true, typical: ratio, alpha: thresholds(two)?.alpha };
  },
};
