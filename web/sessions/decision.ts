// Retraces a decision on two machines. The service decided exactly, and these numbers are only doubles,
// so each outcome is read from the machine that the job got.
import type { Job, Session } from '../api.js';
import { type Arrival, arrivalOf, times } from './arrival.js';
import { type Inequality, inequalityOf, isClearlyAbove, isClearlyBelow } from './inequality.js';

interface Reason {
  rule: string;
  tests: Inequality[];
}

export function decisionOf(session: Session, job: Job): Reason & { side: 'slow' | 'fast' } {
  const arrival = arrivalOf(session, job);
  const explain = session.policy === 'alpha' ? byAlpha : byGreedy;
  const rule = ruleWithNoTest(session, job);
  return {
    side: arrival.wentSlow ? 'slow' : 'fast',
    ...(rule ? { rule, tests: [] } : explain(session, arrival, job)),
  };
}

function ruleWithNoTest({ policy, alpha }: Session, { last, size }: Job): string | null {
  if (policy === 'fast-only') return 'Every job goes to the fast machine.';
  if (policy === 'alpha' && alpha === null)
    return 'For min-max from s = 2, every job goes to the fast machine.';
  if (policy === 'alpha' && last) return 'Step 1: the last job always goes to the fast machine.';
  if (policy === 'guarded' && last && size === 0) return 'A last job of size 0 goes to the fast machine.';
  return null;
}

function byAlpha({ alpha }: Session, { finishes: [onFast, onSlow], wentSlow }: Arrival): Reason {
  return {
    rule: 'Step 2: a job goes to the slow machine if M₂ + p > α(M₁ + sp), and otherwise to the fast one.',
    tests: [inequalityOf([onFast, times('α', alpha!, onSlow)], wentSlow)],
  };
}

/** Also for `guarded` and `reserve`, which are greedy with a cap. */
function byGreedy({ objective, share }: Session, arrival: Arrival, { last }: Job): Reason {
  const { wentSlow, finishes, loads } = arrival;
  const [goes, greedy] =
    objective === 'min-max'
      ? ['goes where it finishes first', finishes]
      : ['goes to the smaller load', loads];
  if (share === null || last) {
    const rule = `${share === null ? 'A' : 'The last'} job ${goes}, and on a tie to the fast machine.`;
    return { rule, tests: [inequalityOf(greedy, wentSlow)] };
  }

  const cap = arrival.cap(share);
  const rule = `A job ${goes}, unless the fast machine would then hold more than its share θ of the work.`;
  if (wentSlow && (isClearlyAbove(greedy) || isClearlyBelow(cap)))
    return { rule, tests: [inequalityOf(greedy, true)] };
  // Where greedy's wish is too close to tell, the cap alone is reason enough.
  if (wentSlow && !isClearlyBelow(greedy)) return { rule, tests: [inequalityOf(cap, true)] };
  return { rule, tests: [inequalityOf(greedy, false), inequalityOf(cap, wentSlow)] };
}
