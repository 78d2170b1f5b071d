import { hasAlpha } from '../paper/constants.js';
import { twoMachines } from '../paper/two-machines.js';
import { OBJECTIVES, type SchedulingModel } from '../model.js';
import { cappedChooser, cappedProfile, explainCapped, type Target } from './capped-greedy.js';
import type { Policy } from './policy.js';

/** Where the paper has no α, its ratio is greedy's. */
const targetOf = (model: SchedulingModel): Target => (hasAlpha(twoMachines(model)) ? 'paper' : 'greedy');

/** Capped greedy at A_α's ratio. */
export const guarded: Policy = {
  description:
    "Like greedy, except that until the last job the fast machine may hold only the share sα of the work, for the paper's α. It has the guarantee of A_α, and does much better on long streams of small jobs.",
  objectives: OBJECTIVES,
  maxMachines: 2,

  chooser(model) {
    const choose = cappedChooser(model, targetOf(model));
    // A last job goes where the value is better. One of size 0 changes nothing, and so is a tie.
    return (loads, size, last) => (last && size === 0n ? model.ranking[0]! : choose(loads, size, last));
  },

  profile: (model) => cappedProfile(model, targetOf(model)),

  explain: (model, placement) =>
    placement.last && placement.size === 0n
      ? 'A last job of size 0 goes to the fast machine.'
      : explainCapped(model, targetOf(model), placement),
};
