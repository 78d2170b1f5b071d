// Greedy, except that the fastest machine may hold only a share θ of the work until the last job.
// docs/proofs.md shows why that keeps a ratio of ρ, and uses the same letters.
import { decimalToNumber } from '../decimal.js';
import { type Fraction, fraction, toNumber } from '../fraction.js';
import { sum } from '../integers.js';
import { alphaQuadratic, alphaRatio, exceedsAlpha, paperShare, thresholds } from '../paper/constants.js';
import { twoMachines } from '../paper/two-machines.js';
import { rankedSpeeds, type Rules } from '../model.js';
import { compare, type Placement, sumOf, times } from './explanation.js';
import { explainGreedy, greedy, greedyChoice } from './greedy.js';
import type { Chooser, Terms } from './policy.js';

/** The ratio to keep. The paper's is irrational, and has the share sα. With greedy's there is no cap. */
export type Target = Fraction | 'paper' | 'greedy';

export function cappedChooser(rules: Rules, target: Target): Chooser {
  if (target === 'greedy') return greedy.chooser(rules);
  const fastest = rules.ranking[0]!;
  const exceedsShare = shareTest(rules, target);
  return (loads, size, last) => {
    const wish = greedyChoice(rules, loads, size);
    const turnedAway =
      wish === fastest && !last && exceedsShare(loads.workOn(fastest) + size, loads.total + size);
    return turnedAway ? greedyChoice(rules, loads, size, 1) : wish;
  };
}

export function cappedTerms(rules: Rules, target: Target): Terms {
  if (target === 'greedy') return greedy.terms(rules);
  const withShare = (share: Fraction): Omit<Terms, 'guarantee'> => ({
    needsPromise: true,
    typical: Math.max(1, toNumber(typicalRatio(rules, share))),
    share: toNumber(share),
  });
  if (target !== 'paper') return { guarantee: toNumber(target), ...withShare(shareFor(rules, target)) };
  const two = twoMachines(rules);
  return { guarantee: alphaRatio(two), alpha: thresholds(two)?.alpha, ...withShare(paperShare(two)) };
}

/** Greedy's comparison, and the cap's too if greedy picked the fast machine. */
export function explainCapped(rules: Rules, target: Target, placement: Placement): string {
  const { before, size, last, side } = placement;
  const fast = rules.ranking[0]!;
  if (target === 'greedy' || greedyChoice(rules, before, size) !== fast)
    return explainGreedy(rules, placement);
  const greedyPart = explainGreedy(rules, { ...placement, side: 'fast' });
  if (last) return `${greedyPart} The cap on the fast machine does not apply to the last job.`;

  const onFast = sumOf('W₂ + size', ...[before.workOn(fast), size].map(decimalToNumber));
  const inAll = sumOf('W + size', ...[before.total, size].map(decimalToNumber));
  const test = compare(onFast, times('θ', cappedTerms(rules, target).share!, inAll), side === 'slow');
  return (
    `${greedyPart} Until the last job, the fast machine may hold at most a share θ of the work. ` +
    `W is the total size before the job, and W₂ the part on the fast machine. Here ${test}.`
  );
}

/** θ = (ρ − 1)v₁/T for min-max, and 1 − 1/ρ for max-min. */
function shareFor(rules: Rules, { above, below }: Fraction): Fraction {
  const [v1, ...others] = rankedSpeeds(rules);
  const excess = above - below;
  return rules.objective === 'min-max'
    ? fraction(excess * v1!, below * sum(others))
    : fraction(excess, above);
}

/** Tells whether part > θ·whole, exactly. */
function shareTest(rules: Rules, target: Fraction | 'paper'): (part: bigint, whole: bigint) => boolean {
  if (target === 'paper') {
    const two = twoMachines(rules);
    return (part, whole) => exceedsAlpha(two, part * two.pace.fast, whole * two.pace.slow);
  }
  const { above, below } = shareFor(rules, target);
  return (part, whole) => part * below > whole * above;
}

/** Whether a ratio is at least the paper's on these two machines, exactly: whether its share is at least sα. */
export function reachesPaperRatio(rules: Rules, ratio: Fraction): boolean {
  const two = twoMachines(rules);
  const { above, below } = shareFor(rules, ratio);
  return above > 0n && alphaQuadratic(two, above * two.pace.fast, below * two.pace.slow) >= 0n;
}

/** While the cap binds, small jobs leave (1 − θ)S/T on the others, and θS/v₁ on the fastest. */
function typicalRatio(rules: Rules, { above, below }: Fraction): Fraction {
  const v1 = rankedSpeeds(rules)[0]!;
  const S = sum(rules.speeds);
  return rules.objective === 'min-max'
    ? fraction((below - above) * S, below * (S - v1))
    : fraction(v1 * below, above * S);
}
