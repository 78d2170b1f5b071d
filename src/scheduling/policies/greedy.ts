import { onlineRatio } from '../paper/constants.js';
import { OBJECTIVES } from '../rules.js';
import type { Policy } from './policy.js';

/** Min-max: where the job finishes first. Max-min: the smaller load. Ties go to the fast machine. */
export const greedy: Policy = {
  objectives: OBJECTIVES,
  usesAlpha: false,

  choose({ objective }, { m1, m2, p, sp }) {
    const slowWins = objective === 'min-max' ? m1 + sp < m2 + p : m1 < m2;
    return slowWins ? 'slow' : 'fast';
  },

  guarantee: (rules) => ({ ratio: onlineRatio(rules), needsPromise: false }),
};
