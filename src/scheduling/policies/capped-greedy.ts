// Greedy with a cap, which is the rule behind the policies `reserve` and `guarded`.
//
// Until the last job arrives, the fastest machine may hold at most a share θ of the work so far. If greedy picks that
// machine and the job would take it over the cap, greedy picks again among the others. That keeps room for a large last
// job. θ follows from the worst ratio ρ that the policy is to guarantee.
//
// docs/proofs.md proves the guarantee, in the same letters: the speeds are v₁ ≥ v₂ ≥ …, their sum is S, and T = S − v₁.
// On two machines, s is the speed ratio and α is the parameter of Epstein and Ye's algorithm A_α.
import { decimalToNumber } from '../decimal.js';
import { type Fraction, fraction, toNumber } from '../fraction.js';
import { sum } from '../integers.js';
import { alphaQuadratic, alphaRatio, exceedsAlpha, paperShare, alphaAndBeta } from '../paper/tuned-alpha.js';
import { twoMachines } from '../paper/two-machines.js';
import type { Loads } from '../loads.js';
import { rankedSpeeds, type SchedulingModel } from '../model.js';
import { compare, type Placement, type PlacementAmongMany, sumOf, times } from './explanation.js';
import { explainGreedy, explainGreedyAmongMany, greedy, greedyChoice } from './greedy.js';
import type { Chooser, PolicyProfile } from './policy.js';

/**
 * The ratio ρ to guarantee. 'paper' is the ratio of A_α, which is irrational and has θ = sα. 'greedy' is greedy's own
 * ratio, which needs no cap.
 */
export type Target = Fraction | 'paper' | 'greedy';

export function cappedChooser(model: SchedulingModel, target: Target): Chooser {
  if (target === 'greedy') return greedy.chooser(model);
  const fastest = model.ranking[0]!;
  const exceedsShare = shareTest(model, target);
  return (loads, size, last) => {
    const greedyPick = greedyChoice(model, loads, size);
    const exceedsCap =
      greedyPick === fastest && !last && exceedsShare(loads.workOn(fastest) + size, loads.total + size);
    return exceedsCap ? greedyChoice(model, loads, size, 1) : greedyPick;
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
  return { guarantee: alphaRatio(two), alpha: alphaAndBeta(two)?.alpha, ...withShare(paperShare(two)) };
}

/** Greedy's comparison, and the cap's too if greedy picked the fast machine. */
export function explainCapped(model: SchedulingModel, target: Target, placement: Placement): string {
  const { before, size, last, side } = placement;
  const fast = model.ranking[0]!;
  if (target === 'greedy' || greedyChoice(model, before, size) !== fast)
    return explainGreedy(model, placement);
  const greedyPart = explainGreedy(model, { ...placement, side: 'fast' });
  if (last) return `${greedyPart} The cap on the fast machine does not apply to the last job.`;

  const test = compareWithCap(model, target, { before, size, symbol: 'W₂', exceeds: side === 'slow' });
  return (
    `${greedyPart} Until the last job, the fast machine may hold at most a share θ of the work. ` +
    `W is the total size before the job, and W₂ the part on the fast machine. Here ${test}.`
  );
}

export function explainCappedAmongMany(
  model: SchedulingModel,
  target: Target,
  placement: PlacementAmongMany,
): string {
  const { before, size, last, machine } = placement;
  const fastest = model.ranking[0]!;
  const greedyPart = explainGreedyAmongMany(model, placement);
  if (target === 'greedy' || greedyChoice(model, before, size) !== fastest) return greedyPart;
  if (last) return `${greedyPart} The cap on the fastest machine does not apply to the last job.`;

  const exceeds = machine !== fastest;
  const test = compareWithCap(model, target, { before, size, symbol: 'F', exceeds });
  const capPart =
    'Until the last job, the fastest machine may hold at most a share θ of the work. ' +
    `W is the total size before the job, and F the part on the fastest machine. Here ${test}.`;
  return [greedyPart, capPart, ...(exceeds ? [explainGreedyAmongMany(model, placement, 1)] : [])].join(' ');
}

/** Writes the cap's comparison, in which `symbol` stands for the work on the fastest machine. */
function compareWithCap(
  model: SchedulingModel,
  target: Target,
  { before, size, symbol, exceeds }: { before: Loads; size: bigint; symbol: string; exceeds: boolean },
): string {
  const onFastest = sumOf(
    `${symbol} + size`,
    ...[before.workOn(model.ranking[0]!), size].map(decimalToNumber),
  );
  const inAll = sumOf('W + size', ...[before.total, size].map(decimalToNumber));
  return compare(onFastest, times('θ', cappedProfile(model, target).share!, inAll), exceeds);
}

/** The share θ for a ratio ρ: (ρ − 1)v₁/T for min-max, and 1 − 1/ρ for max-min. */
function shareFor(model: SchedulingModel, { numerator, denominator }: Fraction): Fraction {
  const [v1, ...others] = rankedSpeeds(model);
  const excess = numerator - denominator;
  return model.objective === 'min-max'
    ? fraction(excess * v1!, denominator * sum(others))
    : fraction(excess, numerator);
}

/** Returns an exact test of whether part > θ·whole. */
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

/** Whether a ratio is at least the paper's on two machines. That is so exactly if its share is at least sα. */
export function reachesPaperRatio(model: SchedulingModel, ratio: Fraction): boolean {
  const two = twoMachines(model);
  const { numerator, denominator } = shareFor(model, ratio);
  return (
    numerator > 0n &&
    alphaQuadratic(two, numerator * two.ticksPerUnit.fast, denominator * two.ticksPerUnit.slow) >= 0n
  );
}

/**
 * The ratio on many small jobs if the cap binds. The fastest machine then ends with θS/v₁ times the even load, and the
 * others with (1 − θ)S/T times it.
 */
function typicalRatio(model: SchedulingModel, { numerator, denominator }: Fraction): Fraction {
  const v1 = rankedSpeeds(model)[0]!;
  const S = sum(model.speeds);
  return model.objective === 'min-max'
    ? fraction((denominator - numerator) * S, denominator * (S - v1))
    : fraction(v1 * denominator, numerator * S);
}
