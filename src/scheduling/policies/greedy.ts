// The classical greedy policy. For min-max, a job goes to the machine where it would finish first. For max-min, it goes
// to the machine with the smallest load. Its guarantee holds for jobs in any order.
import { type Fraction, fraction, lesser, toNumber } from '../fraction.js';
import { sum } from '../integers.js';
import type { Loads } from '../loads.js';
import { OBJECTIVES, rankedSpeeds, type SchedulingModel } from '../model.js';
import {
  compare,
  FINISH_SYMBOLS,
  finishes,
  LOAD_SYMBOLS,
  type Placement,
  type PlacementAmongMany,
  sumOf,
} from './explanation.js';
import type { Policy } from './policy.js';

/** Greedy's machine, leaving out the `skipped` fastest. A job of size 0 finishes first on the smallest load. */
export function greedyChoice(
  { objective }: SchedulingModel,
  loads: Loads,
  size: bigint,
  skipped = 0,
): number {
  return loads.firstToFinish(objective === 'min-max' ? size : 0n, skipped);
}

/**
 * Greedy's worst ratio, from docs/proofs.md. The speeds are v₁ ≥ … ≥ v_m, and their sum is S. For min-max it is the
 * minimum over k of (S + (k − 1)v₁)/(v₁ + … + v_k), and for max-min it is S/v_m.
 */
export function greedyRatio(model: SchedulingModel): Fraction {
  const v = rankedSpeeds(model);
  const S = sum(v);
  if (model.objective === 'max-min') return fraction(S, v.at(-1)!);
  let fastest = 0n;
  return v.map((speed, i) => fraction(S + BigInt(i) * v[0]!, (fastest += speed))).reduce(lesser);
}

/** Greedy's rule on two machines, and the comparison that chose `side`. */
export function explainGreedy({ objective }: SchedulingModel, placement: Placement): string {
  const { shown, side } = placement;
  const tie = 'and the fast machine on a tie';
  if (objective === 'min-max') {
    const test = compare(...finishes(placement), side === 'slow');
    return `Greedy picks the machine where the job finishes first, ${tie}. ${FINISH_SYMBOLS} Here ${test}.`;
  }
  const test = compare(sumOf('M₂', shown.m2), sumOf('M₁', shown.m1), side === 'slow');
  return `Greedy picks the machine with the smaller load, ${tie}. ${LOAD_SYMBOLS} Here ${test}.`;
}

/** Greedy's rule on more machines, with its choice and the next best. It leaves out the `skipped` fastest machines. */
export function explainGreedyAmongMany(
  { objective, ranking, speeds }: SchedulingModel,
  { before, size, showTime }: PlacementAmongMany,
  skipped = 0,
): string {
  const workOn = (machine: number): bigint => before.workOn(machine) + (objective === 'min-max' ? size : 0n);
  // The sort is stable and `ranking` lists the fastest first, so ties fall as they do in `firstToFinish`.
  const [best, second] = ranking
    .slice(skipped)
    .sort((a, b) => Number(workOn(a) * speeds[b]! - workOn(b) * speeds[a]!))
    .slice(0, 2)
    .map((machine) => showTime(machine, workOn(machine)));
  const among = skipped > 0 ? 'Among the other machines, greedy picks the one' : 'Greedy picks the machine';
  const rule =
    objective === 'min-max'
      ? 'where the job finishes first, and the faster one on a tie. It would finish at'
      : 'with the smallest load, and the faster one on a tie. The load was';
  return `${among} ${rule} ${best}, and the next best was ${second}.`;
}

export const greedy: Policy = {
  description:
    'For min-max a job goes to the machine where it would finish first, and for max-min to the one with the smallest load. Its guarantee holds for jobs in any order.',
  objectives: OBJECTIVES,
  maxMachines: Infinity,
  chooser: (model) => (loads, size) => greedyChoice(model, loads, size),
  profile: (model) => ({ guarantee: toNumber(greedyRatio(model)), needsPromise: false, typical: 1 }),
  explain: explainGreedy,
  explainAmongMany: explainGreedyAmongMany,
};
