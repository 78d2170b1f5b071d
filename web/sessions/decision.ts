// Retraces a decision on two machines. The service decided exactly, and these numbers are only doubles,
// so each outcome is read from the machine that the job got, and never from the numbers.
import { formatNumber } from '../../src/charts/numbers.js';
import type { Job, Session } from '../api.js';

/** One side of a comparison. */
export interface Term {
  meaning: string;
  formula: string;
  /** The formula with its numbers put in. */
  working: string;
  value: string;
}

export interface Test {
  left: Term;
  /** `≈` where the sides differ by too little to show. */
  sign: '≤' | '>' | '≈';
  right: Term;
}

export interface Decision {
  rule: string;
  tests: Test[];
}

interface Side extends Pick<Term, 'meaning' | 'formula'> {
  working: (show: (value: number) => string) => string;
  value: number;
}
type Sides = [left: Side, right: Side];

/** A relative difference that the rounding of doubles cannot explain. */
const CLEAR = 1e-11;

/** How far the left side is above the right, from −1 to 1. */
function leadOf([left, right]: Sides): number {
  return (left.value - right.value) / Math.max(left.value, right.value) || 0;
}

/** Written with as many digits as it takes to bear the outcome out. */
function testOf(sides: Sides, exceeds: boolean): Test {
  const distance = Math.abs(leadOf(sides));
  const isClear = distance > CLEAR;
  const digits = isClear ? Math.max(4, 2 + Math.ceil(-Math.log10(distance))) : 6;
  const show = (value: number): string => formatNumber(value, digits);
  const [left, right] = sides.map((side) => ({
    ...side,
    working: side.working(show),
    value: show((isClear ? side : sides[0]).value),
  }));
  return { left: left!, sign: exceeds ? (isClear ? '>' : '≈') : '≤', right: right! };
}

/** Of equal machines, the later one counts as fast. */
export const fastOf = (machines: Session['machines']): number =>
  machines[0]!.speed > machines[1]!.speed ? 0 : 1;

export function decisionOf({ policy, objective, machines, alpha, share }: Session, job: Job): Decision {
  const own = machines.findIndex(({ name }) => name === job.machine);
  const fast = fastOf(machines);
  const slow = 1 - fast;
  const wentSlow = own === slow;
  const [vSlow, vFast] = [machines[slow]!.speed, machines[fast]!.speed];
  const loadBefore = (machine: number): number => (machine === own ? job.start : job.loads![machine]!);
  // The paper's notation.
  const [m1, m2, p, sp] = [loadBefore(slow), loadBefore(fast), job.size / vFast, job.size / vSlow];

  const onFast: Side = {
    meaning: 'finish on the fast machine',
    formula: 'M₂ + p',
    working: (n) => `${n(m2)} + ${n(p)}`,
    value: m2 + p,
  };
  const onSlow: Side = {
    meaning: 'finish on the slow machine',
    formula: 'M₁ + sp',
    working: (n) => `${n(m1)} + ${n(sp)}`,
    value: m1 + sp,
  };

  if (policy === 'fast-only') return { rule: 'Every job goes to the fast machine.', tests: [] };
  if (policy === 'alpha') {
    if (alpha === null)
      return { rule: 'For min-max from s = 2, every job goes to the fast machine.', tests: [] };
    if (job.last)
      return {
        rule: 'Step 1: the last job goes to the fast machine, which was kept free for it.',
        tests: [],
      };
    const threshold: Side = {
      meaning: `α × ${onSlow.meaning}`,
      formula: `α(${onSlow.formula})`,
      working: (n) => `${n(alpha)} × (${onSlow.working(n)})`,
      value: alpha * onSlow.value,
    };
    const rule =
      'Step 2: a job goes to the slow machine if M₂ + p > α(M₁ + sp), and otherwise to the fast one.';
    return { rule, tests: [testOf([onFast, threshold], wentSlow)] };
  }
  if (policy === 'guarded' && job.last && job.size === 0)
    return { rule: 'A last job of size 0 goes to the fast machine.', tests: [] };

  const load = (meaning: string, formula: string, value: number): Side => ({
    meaning,
    formula,
    working: (n) => n(value),
    value,
  });
  const [greedyRule, greedy]: [string, Sides] =
    objective === 'min-max'
      ? ['goes where it finishes first', [onFast, onSlow]]
      : [
          'goes to the smaller load',
          [load('load of the fast machine', 'M₂', m2), load('load of the slow machine', 'M₁', m1)],
        ];
  if (share === null || job.last) {
    return {
      rule: `${share === null ? 'A' : 'The last'} job ${greedyRule}, and on a tie to the fast machine.`,
      tests: [testOf(greedy, wentSlow)],
    };
  }

  const [fastWork, allWork] = [m2 * vFast, m1 * vSlow + m2 * vFast];
  const cap: Sides = [
    {
      meaning: 'work on the fast machine',
      formula: 'W₂ + size',
      working: (n) => `${n(fastWork)} + ${n(job.size)}`,
      value: fastWork + job.size,
    },
    {
      meaning: 'its share of all the work',
      formula: 'θ(W + size)',
      working: (n) => `${n(share)} × (${n(allWork)} + ${n(job.size)})`,
      value: share * (allWork + job.size),
    },
  ];
  const rule = `A job ${greedyRule}, unless the fast machine would then hold more than its share θ of the work.`;
  if (!wentSlow) return { rule, tests: [testOf(greedy, false), testOf(cap, false)] };
  if (leadOf(greedy) > CLEAR || leadOf(cap) < -CLEAR) return { rule, tests: [testOf(greedy, true)] };
  // Where greedy's choice is too close to tell, the cap alone is reason enough.
  return { rule, tests: [...(leadOf(greedy) < -CLEAR ? [testOf(greedy, false)] : []), testOf(cap, true)] };
}
