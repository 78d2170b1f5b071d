import { nearestDouble } from '../decimal.js';
import { max, sum } from '../integers.js';
import type { Policy } from './policy.js';

/** Leaves all but the fastest machine idle, which no max-min ratio survives. */
export const fastOnly: Policy = {
  objectives: ['min-max'],
  mostMachines: Infinity,
  chooser: (rules) => () => rules.ranking[0]!,

  terms({ speeds }) {
    const ratio = nearestDouble(sum(speeds), speeds.reduce(max));
    return { guarantee: ratio, needsPromise: false, typical: ratio };
  },
};
