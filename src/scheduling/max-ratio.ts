import { Refusal } from '../refusal.js';
import { type Decimal, formatDecimal, ONE } from './decimal.js';
import { fraction, toNumber } from './fraction.js';
import { ceilDiv } from './integers.js';
import { greedyRatio } from './policies/greedy.js';
import { exceedsLeastRatio, reserve } from './policies/reserve.js';
import { readQuantity, SIZE } from './quantities.js';
import type { Rules } from './rules.js';

/**
 * Reads the worst ratio that a user accepts, for rules that have none yet. Null stands for the least.
 * Replies round a guarantee, up or down, so one that is sent back stands for the exact ratio behind it.
 */
export function readMaxRatio(input: number | string, rules: Rules): Decimal | null {
  const least = reserve.terms(rules).guarantee;
  const range = { ...SIZE, inWords: `from ${least}, the least that is proved for these machines, to 1e18` };
  const read = (ratio: number | string): Decimal => readQuantity(ratio, range, 'maxRatio');

  const ratio = read(input);
  if (ratio === read(least)) return null;
  const uncapped = greedyRatio(rules);
  if (ratio === read(toNumber(uncapped))) return ceilDiv(uncapped.above * ONE, uncapped.below);
  if (exceedsLeastRatio(rules, fraction(ratio, ONE))) return ratio;
  throw new Refusal('invalid_field', `maxRatio must be ${range.inWords}, but is ${formatDecimal(ratio)}.`);
}
