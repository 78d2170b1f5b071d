// Greedy, except that the fastest machine may hold only a share θ of the work until the last job.
// docs/proofs.md shows why that keeps a ratio of ρ, and uses the same letters.
import { decimalToNumber } from '../decimal.js';
import { type Fraction, fraction, toNumber } from '../fraction.js';
import { sum } from '../integers.js';
import { alphaQuadratic, alphaRatio, exceedsAlpha, paperShare, thresholds } from '../paper/constants.js';
import { twoMachines } from '../paper/two-machines.js';
import { rankedSpeeds, type SchedulingModel } from '../model.js';
import { compare, type Placement, sumOf, times } from './explanation.js';
import { explainGreedy, greedy, greedyChoice } from './greedy.js';
import type { Chooser, PolicyProfile } from './policy.js';

/** The ratio to keep. The paper's is irrational, and has the share sα. With greedy's there is no cap. */
export type Target = Fraction | 'paper' | 'greedy';

export function cappedChooser(model: SchedulingModel, target: Target): Chooser {
  if (target === 'greedy') return greedy.chooser(model);
  const fastest = model.ranking[0]!;
  const exceedsShare = shareTest(model, target);
  return (loads, size, last) => {
    const wish = greedyChoice(model, loads, size);
    const turnedAway =
      wish === fastest && !last && exceedsShare(loads.workOn(fastest) + size, loads.total + size);
    return turnedAway ? greedyChoice(model, loads, size, 1) : wish;
  };
}

export function cappedProfile(model: SchedulingModel, target: Target): PolicyProfile {
  if (target === 'greedy') return greedy.profile(model);
  const withShare = (share: Fraction): Omit<PolicyProfile, 'guarantee'> => ({
    needsPromise: true,
    typical: Math.max(1, toNumber(typicalRatio(model, share))),
    share: toNumber(share),
  });
  if (target !== 'paper') return { guarantee: toNumber(target), ...withShare(shareFor(model, target)) };
  const two = twoMachines(model);
  return { guarantee: alphaRatio(two), alpha: thresholds(two)?.alpha, ...withShare(paperShare(two)) };
}

/** Greedy's comparison, and the cap's too if greedy picked the fast machine. */
export function explainCapped(model: SchedulingModel, target: Target, placement: Placement): string {
  const { before, size, last, side } = placement;
  const fast = model.ranking[0]!;
  if (target === 'greedy' || greedyChoice(model, before, size) !== fast)
    return explainGreedy(model, placement);
  const greedyPart = explainGreedy(model, { ...placement, side: 'fast' });
  if (last) return `${greedyPart} The cap on the fast machine does not apply to the last job.`;

  const onFast = sumOf('W₂ + size', ...[before.workOn(fast), size].map(decimalToNumber));
  const inAll = sumOf('W + size', ...[before.total, size].map(decimalToNumber));
  const test = compare(onFast, times('θ', cappedProfile(model, target).share!, inAll), side === 'slow');
  return (
    `${greedyPart} Until the last job, the fast machine may hold at most a share θ of the work. ` +
    `W is the total size before the job, and W₂ the part on the fast machine. Here ${test}.`
  );
}

/** θ = (ρ − 1)v₁/T for min-max, and 1 − 1/ρ for max-min. */
function shareFor(model: SchedulingModel, { numerator, denominator }: Fraction): Fraction {
  const [v1, ...others] = rankedSpeeds(model);
  const excess = numerator - denominator;
  return model.objective === 'min-max'
    ? fraction(excess * v1!, denominator * sum(others))
    : fraction(excess, numerator);
}

/** Tells whether part > θ·whole, exactly. */
function shareTest(
  model: SchedulingModel,
  target: Fraction | 'paper',
): (part: bigint, whole: bigint) => boolean {
  if (target === 'paper') {
    const two = twoMachines(model);
    return (part, whole) => exceedsAlpha(two, part * two.ticksPerUnit.fast, whole * two.ticksPerUnit.slow);
  }
  const { numerator, denominator } = shareFor(model, target);
  return (part, whole) => part * denominator > whole * numerator;
}

/** Whether a ratio is at least the paper's on these two machines, exactly: whether its share is at least sα. */
export function reachesPaperRatio(model: SchedulingModel, ratio: Fraction): boolean {
  const two = twoMachines(model);
  const { numerator, denominator } = shareFor(model, ratio);
  return (
    numerator > 0n &&
    alphaQuadratic(two, numerator * two.ticksPerUnit.fast, denominator * two.ticksPerUnit.slow) >= 0n
  );
}

/** While the cap binds, small jobs leave (1 − θ)S/T on the others, and θS/v₁ on the fastest. */
function typicalRatio(model: SchedulingModel, { numerator, denominator }: Fraction): Fraction {
  const v1 = rankedSpeeds(model)[0]!;
  const S = sum(model.speeds);
  return model.objective === 'min-max'
    ? fraction((denominator - numerator) * S, denominator * (S - v1))
    : fraction(v1 * denominator, numerator * S);
}
