import { nearestDouble } from '../decimal.js';
import { max, sum } from '../integers.js';
import type { Policy } from './policy.js';

/** A baseline that uses only the fastest machine. It does not serve max-min, where an idle machine has the value 0. */
export const fastOnly: Policy = {
  description:
    'Every job goes to the fastest machine. It serves min-max only, as a baseline that shows what the other machines add.',
  objectives: ['min-max'],
  maxMachines: Infinity,
  chooser: (model) => () => model.ranking[0]!,

  profile({ speeds }) {
    const ratio = nearestDouble(sum(speeds), speeds.reduce(max));
    const warning =
      'The policy "fast-only" leaves every machine but the fastest idle. To use the others, choose "reserve" or "greedy".';
    return { guarantee: ratio, needsPromise: false, typical: ratio, warning };
  },

  explain: () => 'Under "fast-only", every job goes to the fast machine.',
  explainAmongMany: () => 'Under "fast-only", every job goes to the fastest machine.',
};
