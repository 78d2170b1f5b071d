import { alphaRatio, fastOnlyRatio } from '../paper/constants.js';
import { OBJECTIVES } from '../rules.js';
import { exceedsAlpha, hasAlpha } from '../paper/threshold.js';
import type { Policy } from './policy.js';

/** Epstein and Ye's algorithm A_α (section 2). It keeps the fast machine free for the last job. */
export const alpha: Policy = {
  objectives: OBJECTIVES,
  usesAlpha: true,

  choose(rules, { m1, m2, p, sp, last }) {
    if (!hasAlpha(rules)) return 'fast'; // Section 4.2
    if (last) return 'fast'; // Step 1
    return exceedsAlpha(rules, m2 + p, m1 + sp) ? 'slow' : 'fast'; // Step 2
  },

  guarantee: (rules) =>
    hasAlpha(rules)
      ? { ratio: alphaRatio(rules), needsPromise: true }
      : { ratio: fastOnlyRatio(rules), needsPromise: false },
};
