// The pieces from which a policy says why it placed a job. On two machines it uses Epstein and Ye's notation.
//
// A decision is exact, but the numbers in a sentence are rounded. So the outcome of a comparison is never worked out
// here. It is passed in, and the two sides get as many digits as it takes not to contradict it.
import { formatNumber } from '../../number-format.js';
import type { Loads } from '../loads.js';
import type { Arrival, Side } from '../paper/two-machines.js';

/** A job that has been placed on one of two machines. */
export interface Placement {
  /** The machines as the job found them. */
  before: Loads;
  size: bigint;
  last: boolean;
  side: Side;
  /** The same loads and the job's times on the user's clock. */
  shown: Record<Exclude<keyof Arrival, 'last'>, number>;
}

/** A job that has been placed on one of three or more machines. */
export interface PlacementAmongMany extends Pick<Placement, 'before' | 'size' | 'last'> {
  machine: number;
  /** Writes the time that some work takes on a machine, with that machine's name, as in `4.5 on "gpu"`. */
  showTime: (machine: number, work: bigint) => string;
}

/** One side of a comparison. */
export interface Expression {
  formula: string;
  /** The formula with its numbers put in. */
  filledIn: (show: (value: number) => string) => string;
  value: number;
}

export const LOAD_SYMBOLS = 'M₁ and M₂ are the loads of the slow and the fast machine before the job.';
export const FINISH_SYMBOLS =
  'M₁ and M₂ are the loads of the slow and the fast machine before the job, which takes sp on the slow one and p on the fast one.';

export function sumOf(formula: string, ...terms: number[]): Expression {
  return {
    formula,
    filledIn: (show) => terms.map((term) => show(term)).join(' + '),
    value: terms.reduce((a, b) => a + b),
  };
}

export function times(symbol: string, factor: number, { formula, filledIn, value }: Expression): Expression {
  return {
    formula: `${symbol}(${formula})`,
    filledIn: (show) => `${show(factor)} × (${filledIn(show)})`,
    value: factor * value,
  };
}

/** When the job would finish on the fast machine, and on the slow one. */
export function finishes({ shown: { m1, m2, p, sp } }: Placement): [Expression, Expression] {
  return [sumOf('M₂ + p', m2, p), sumOf('M₁ + sp', m1, sp)];
}

/** Two sides with a smaller relative difference than this may be in the wrong order, because doubles round. */
const MIN_VISIBLE_DIFFERENCE = 1e-11;
const USUAL_DIGITS = 6;

/** Such as "M₂ + p = 0 + 1 = 1 ≤ α(M₁ + sp) = 0.25 × (8 + 2) = 2.5". */
export function compare(left: Expression, right: Expression, leftIsLarger: boolean): string {
  const difference = Math.abs(left.value - right.value) / Math.max(left.value, right.value);
  const isVisible = difference > MIN_VISIBLE_DIFFERENCE;
  const digits = Math.max(USUAL_DIGITS, isVisible ? 2 + Math.ceil(-Math.log10(difference)) : 0);
  const show = (value: number): string => formatNumber(value, digits);
  const write = ({ formula, filledIn }: Expression, value: number): string =>
    [...new Set([formula, filledIn(show), show(value)])].join(' = ');

  // Sides that are all but equal show the same value, or they might round apart in the wrong direction.
  const [leftText, rightText] = [write(left, left.value), write(right, (isVisible ? right : left).value)];
  if (!leftIsLarger) return `${leftText} ≤ ${rightText}`;
  return `${leftText} > ${rightText}${isVisible ? '' : ', by less than these digits show'}`;
}
