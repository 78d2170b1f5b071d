import { hasAlpha } from '../paper/constants.js';
import { twoMachines } from '../paper/two-machines.js';
import { OBJECTIVES, type Rules } from '../model.js';
import { cappedChooser, cappedTerms, explainCapped, type Target } from './capped-greedy.js';
import type { Policy } from './policy.js';

/** Where the paper has no α, its ratio is greedy's. */
const targetOf = (rules: Rules): Target => (hasAlpha(twoMachines(rules)) ? 'paper' : 'greedy');

/** Capped greedy at A_α's ratio. */
export const guarded: Policy = {
  description:
    "Like greedy, except that until the last job the fast machine may hold only the share sα of the work, for the paper's α. It has the guarantee of A_α, and does much better on long streams of small jobs.",
  objectives: OBJECTIVES,
  mostMachines: 2,

  chooser(rules) {
    const choose = cappedChooser(rules, targetOf(rules));
    // A last job goes where the value is better. One of size 0 changes nothing, and so is a tie.
    return (loads, size, last) => (last && size === 0n ? rules.ranking[0]! : choose(loads, size, last));
  },

  terms: (rules) => cappedTerms(rules, targetOf(rules)),

  explain: (rules, placement) =>
    placement.last && placement.size === 0n
      ? 'A last job of size 0 goes to the fast machine.'
      : explainCapped(rules, targetOf(rules), placement),
};
