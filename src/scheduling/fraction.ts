import { nearestDouble } from './decimal.js';

/** An exact quotient. `below` is positive. */
export interface Fraction {
  above: bigint;
  below: bigint;
}

export const fraction = (above: bigint, below: bigint): Fraction => ({ above, below });

export const isLess = (a: Fraction, b: Fraction): boolean => a.above * b.below < b.above * a.below;
export const lesser = (a: Fraction, b: Fraction): Fraction => (isLess(b, a) ? b : a);
export const greater = (a: Fraction, b: Fraction): Fraction => (isLess(a, b) ? b : a);

export const toNumber = ({ above, below }: Fraction): number => nearestDouble(above, below);
