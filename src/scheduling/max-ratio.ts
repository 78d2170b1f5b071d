// The setting `maxRatio`: the worst ratio to the optimum that a user accepts from the policy `reserve`. This file finds
// the smallest value that the policy is proved to keep, and checks a user's value against it.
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

/** The smallest `maxRatio`, if that is below the default. It is so only for max-min on two machines, at some speeds. */
function leastBelowDefault(model: SchedulingModel): Decimal | null {
  if (model.objective !== 'max-min' || model.speeds.length > 2) return null;
  const least = gapRatio(twoMachines(model));
  return reachesDefaultRatio(model, fraction(least, ONE)) ? null : least;
}

/** The smallest ratio that `reserve` is proved to keep. On two machines, no deterministic policy does better. */
export function leastMaxRatio(model: SchedulingModel): number {
  const maxRatio = leastBelowDefault(model);
  return maxRatio === null ? reserve.profile({ ...model, maxRatio }).guarantee : decimalToNumber(maxRatio);
}

/**
 * Reads a user's `maxRatio`, and returns null if it stands for the default.
 *
 * A reply rounds each guarantee to a double, up or down. A user may pass such a number back, so it is taken to mean the
 * exact ratio that it was rounded from.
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
