// The algorithm A_α from section 2 of Epstein and Ye, "Semi-online scheduling with 'end of sequence' information".
//
// There are two machines, and the slow one takes s times as long as the fast one. The last job is marked, and is
// promised to be the largest. A_α keeps room on the fast machine for that job: any other job goes there only if it
// would finish there within α times its finish on the slow machine.
import { type Alpha, alphaFor } from '../paper/alpha-parameter.js';
import { type Arrival, chooserOf, type Side } from '../paper/two-machines.js';
import { OBJECTIVES } from '../model.js';
import { compare, finishes, FINISH_SYMBOLS, times } from './explanation.js';
import { fastOnly } from './fast-only.js';
import type { Policy } from './policy.js';

function aAlpha(alpha: Alpha | null, { m1, m2, p, sp, last }: Arrival): Side {
  if (!alpha) return 'fast'; // Section 4.2
  if (last) return 'fast'; // Step 1
  return alpha.exceeds(m2 + p, m1 + sp) ? 'slow' : 'fast'; // Step 2
}

const NO_ALPHA = 'For min-max at a speed ratio of 2 or more, the paper sends every job to the fast machine';

export const alpha: Policy = {
  description:
    "Epstein and Ye's A_α: a job goes to the slow machine if M₂ + p > α(M₁ + sp), where M₁ and M₂ are the loads of the slow and the fast machine, and sp and p are the job's times on them. " +
    'Otherwise it goes to the fast one, as the last job always does, and as every job does for min-max at s ≥ 2 unless you give an α.',
  objectives: OBJECTIVES,
  maxMachines: 2,

  chooser(model) {
    const parameter = alphaFor(model);
    return chooserOf(model, (arrival) => aAlpha(parameter, arrival));
  },

  profile(model) {
    const parameter = alphaFor(model);
    if (!parameter) {
      const remedy = 'To use both, choose the policy "reserve" or "greedy", or give an "alpha" below 1/s.';
      return { ...fastOnly.profile(model), warning: `${NO_ALPHA}, so the slow one stays idle. ${remedy}` };
    }
    const { guarantee, typical, value } = parameter;
    return { guarantee, needsPromise: true, typical, alpha: value };
  },

  explain(model, placement) {
    const parameter = alphaFor(model);
    if (!parameter) return `${NO_ALPHA} (section 4.2).`;
    if (placement.last) return 'Step 1 of A_α: the last job always goes to the fast machine.';
    const [onFast, onSlow] = finishes(placement);
    const test = compare(onFast, times('α', parameter.value, onSlow), placement.side === 'slow');
    return `Step 2 of A_α: a job goes to the slow machine if M₂ + p > α(M₁ + sp), and otherwise to the fast one. ${FINISH_SYMBOLS} Here ${test}.`;
  },
};
