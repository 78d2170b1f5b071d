import { Refusal } from '../refusal.js';
import { type Decimal, decimalToNumber, formatDecimal, ONE } from './decimal.js';
import { fraction, toNumber } from './fraction.js';
import { ceilDiv } from './integers.js';
import { gapRatio } from './paper/max-min-gap.js';
import { twoMachines } from './paper/two-machines.js';
import { greedyRatio } from './policies/greedy.js';
import { reachesDefaultRatio, reserve } from './policies/reserve.js';
import { readQuantity, SIZE } from './quantities.js';
import type { SchedulingModel } from './model.js';

/** The least `maxRatio`, on the machines where one below the default is proved. */
function leastBelowDefault(model: SchedulingModel): Decimal | null {
  if (model.objective !== 'max-min' || model.speeds.length > 2) return null;
  const least = gapRatio(twoMachines(model));
  return reachesDefaultRatio(model, fraction(least, ONE)) ? null : least;
}

/** The least ratio that `reserve` is proved to keep. On two machines, no deterministic policy has a lower one. */
export function leastMaxRatio(model: SchedulingModel): number {
  const maxRatio = leastBelowDefault(model);
  return maxRatio === null ? reserve.profile({ ...model, maxRatio }).guarantee : decimalToNumber(maxRatio);
}

/**
 * Reads the worst ratio that a user accepts, for rules that have none yet. Null stands for the default.
 * Replies round a guarantee, up or down, so one that is sent back stands for the exact ratio behind it.
 */
export function readMaxRatio(input: number | string, model: SchedulingModel): Decimal | null {
  const inWords = `from ${leastMaxRatio(model)}, the least that is proved for these machines, to 1e18`;
  const read = (ratio: number | string): Decimal => readQuantity(ratio, { ...SIZE, inWords }, 'maxRatio');

  const ratio = read(input);
  if (ratio === read(reserve.profile(model).guarantee)) return null;
  const uncapped = greedyRatio(model);
  if (ratio === read(toNumber(uncapped))) return ceilDiv(uncapped.numerator * ONE, uncapped.denominator);
  const least = leastBelowDefault(model);
  if (least !== null && ratio === read(decimalToNumber(least))) return least;

  if (least === null ? reachesDefaultRatio(model, fraction(ratio, ONE)) : ratio >= least) return ratio;
  throw new Refusal('invalid_field', `maxRatio must be ${inWords}, but is ${formatDecimal(ratio)}.`);
}
