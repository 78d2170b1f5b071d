// The policy `guarded`: greedy with a cap on the fast machine (capped-greedy.ts), set so that it has the guarantee of
// A_α.
import { hasAlpha } from '../paper/tuned-alpha.js';
import { twoMachines } from '../paper/two-machines.js';
import { OBJECTIVES, type SchedulingModel } from '../model.js';
import { cappedChooser, cappedProfile, explainCapped, type Target } from './capped-greedy.js';
import type { Policy } from './policy.js';

/** For min-max at s ≥ 2 the paper has no α, and its ratio equals greedy's, so no cap is needed. */
const targetOf = (model: SchedulingModel): Target => (hasAlpha(twoMachines(model)) ? 'paper' : 'greedy');

export const guarded: Policy = {
  description:
    "Like greedy, except that until the last job the fast machine may hold only the share sα of the work, for the paper's α. It has the guarantee of A_α, and does much better on long streams of small jobs.",
  objectives: OBJECTIVES,
  maxMachines: 2,

  chooser(model) {
    const choose = cappedChooser(model, targetOf(model));
    // A last job goes where it gives the better value. One of size 0 is always a tie, and ties go to the fast machine.
    return (loads, size, last) => (last && size === 0n ? model.ranking[0]! : choose(loads, size, last));
  },

  profile: (model) => cappedProfile(model, targetOf(model)),

  explain: (model, placement) =>
    placement.last && placement.size === 0n
      ? 'A last job of size 0 goes to the fast machine.'
      : explainCapped(model, targetOf(model), placement),
};
