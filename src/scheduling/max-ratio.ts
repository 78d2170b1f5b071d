import { Refusal } from '../refusal.js';
import { type Decimal, decimalToNumber, formatDecimal, ONE } from './decimal.js';
import { fraction, toNumber } from './fraction.js';
import { ceilDiv } from './integers.js';
import { gapRatio } from './paper/max-min-gap.js';
import { twoMachines } from './paper/two-machines.js';
import { greedyRatio } from './policies/greedy.js';
import { reachesDefaultRatio, reserve } from './policies/reserve.js';
import { readQuantity, SIZE } from './quantities.js';
import type { Rules } from './model.js';

/** The least `maxRatio`, on the machines where one below the default is proved. */
function leastBelowDefault(rules: Rules): Decimal | null {
  if (rules.objective !== 'max-min' || rules.speeds.length > 2) return null;
  const least = gapRatio(twoMachines(rules));
  return reachesDefaultRatio(rules, fraction(least, ONE)) ? null : least;
}

/** The least ratio that `reserve` is proved to keep. On two machines, no deterministic policy has a lower one. */
export function leastMaxRatio(rules: Rules): number {
  const maxRatio = leastBelowDefault(rules);
  return maxRatio === null ? reserve.terms({ ...rules, maxRatio }).guarantee : decimalToNumber(maxRatio);
}

/**
 * Reads the worst ratio that a user accepts, for rules that have none yet. Null stands for the default.
 * Replies round a guarantee, up or down, so one that is sent back stands for the exact ratio behind it.
 */
export function readMaxRatio(input: number | string, rules: Rules): Decimal | null {
  const inWords = `from ${leastMaxRatio(rules)}, the least that is proved for these machines, to 1e18`;
  const read = (ratio: number | string): Decimal => readQuantity(ratio, { ...SIZE, inWords }, 'maxRatio');

  const ratio = read(input);
  if (ratio === read(reserve.terms(rules).guarantee)) return null;
  const uncapped = greedyRatio(rules);
  if (ratio === read(toNumber(uncapped))) return ceilDiv(uncapped.above * ONE, uncapped.below);
  const least = leastBelowDefault(rules);
  if (least !== null && ratio === read(decimalToNumber(least))) return least;

  if (least === null ? reachesDefaultRatio(rules, fraction(ratio, ONE)) : ratio >= least) return ratio;
  throw new Refusal('invalid_field', `maxRatio must be ${inWords}, but is ${formatDecimal(ratio)}.`);
}
