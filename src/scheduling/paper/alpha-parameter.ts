// The parameter α of the algorithm A_α. Section 2 of Epstein and Ye's paper allows any α with 0 < α < 1/s, where s is
// the speed ratio. A user may choose one. Otherwise it is the α that the paper derives for the objective, which is the
// one that makes the two bounds below equal.
import { quote, Refusal } from '../../refusal.js';
import { type Decimal, decimalToNumber, nearestDouble, ONE } from '../decimal.js';
import { type Fraction, fraction, greater, toNumber } from '../fraction.js';
import { ceilDiv } from '../integers.js';
import { readQuantity } from '../quantities.js';
import type { SchedulingModel } from '../model.js';
import { alphaRatio, exceedsAlpha, alphaAndBeta } from './tuned-alpha.js';
import { type TwoMachines, twoMachines } from './two-machines.js';

export interface Alpha {
  /** Whether x > α·y, decided exactly. */
  exceeds: (x: bigint, y: bigint) => boolean;
  /** The nearest double, for display. */
  value: number;
  /** The worst ratio of A_α with this α, if the last job is the largest. */
  guarantee: number;
  /** Its ratio on a long stream of small jobs. */
  typical: number;
}

/** Null for min-max at s ≥ 2 unless the user gave an α, since the paper has none there. */
export function alphaFor(model: SchedulingModel): Alpha | null {
  const two = twoMachines(model);
  return model.alpha === null ? paperAlpha(two) : givenAlpha(two, model.alpha);
}

function paperAlpha(two: TwoMachines): Alpha | null {
  const paper = alphaAndBeta(two);
  if (!paper) return null;
  const ratio = alphaRatio(two);
  return { exceeds: (x, y) => exceedsAlpha(two, x, y), value: paper.alpha, guarantee: ratio, typical: ratio };
}

function givenAlpha(two: TwoMachines, alpha: Decimal): Alpha {
  const { slowEndsLast, fastEndsLast } = boundsFor(two, alpha);
  return {
    exceeds: (x, y) => x * ONE > alpha * y,
    value: decimalToNumber(alpha),
    guarantee: toNumber(greater(slowEndsLast, fastEndsLast)),
    // Small jobs leave the fast machine with α times the slow one's load, which is the worst of the first case.
    typical: toNumber(slowEndsLast),
  };
}

/** The two cases of "A_α with any α" in docs/proofs.md, multiplied out with s = n/d and α = a/b. */
function boundsFor(two: TwoMachines, a: Decimal): { slowEndsLast: Fraction; fastEndsLast: Fraction } {
  const { slow: n, fast: d } = two.ticksPerUnit;
  const b = ONE;
  if (two.objective === 'min-max') {
    return {
      slowEndsLast: fraction((n + d) * b, d * b + n * a), // (s + 1) / (1 + sα)
      fastEndsLast: fraction(b + a, b), // 1 + α
    };
  }
  return {
    slowEndsLast: fraction(d * b + n * a, (n + d) * a), // (1/α + s) / (s + 1)
    fastEndsLast: fraction(d * b, d * b - n * a), // 1 / (1 − sα)
  };
}

/** The valid range in words, for error messages. */
export function alphaRange(model: SchedulingModel): string {
  if (model.speeds.length !== 2) return '0 < alpha < 1/s, where s is the ratio of the two speeds';
  const { slow, fast } = twoMachines(model).ticksPerUnit;
  return `0 < alpha < 1/s = ${nearestDouble(fast, slow)}`;
}

/** Reads a user's α exactly, or refuses it with the valid range. */
export function readAlpha(input: number | string, model: SchedulingModel): Decimal {
  const range = alphaRange(model);
  if (model.speeds.length !== 2) {
    const detail = `alpha needs exactly two machines, not ${model.speeds.length}. Its range is ${range}.`;
    throw new Refusal('invalid_field', detail);
  }
  const { slow, fast } = twoMachines(model).ticksPerUnit;
  try {
    return readQuantity(input, { min: 1n, max: ceilDiv(ONE * fast, slow) - 1n, inWords: range }, 'alpha');
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const rule = `a decimal number with ${range}, and at most 40 decimal places`;
    throw new Refusal('invalid_field', `alpha must be ${rule}, but is ${quote(String(input))}.`);
  }
}
