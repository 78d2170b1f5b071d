import { nearestDouble } from './decimal.js';

/** An exact fraction. The denominator is positive. */
export interface Fraction {
  numerator: bigint;
  denominator: bigint;
}

export const fraction = (numerator: bigint, denominator: bigint): Fraction => ({
  numerator,
  denominator,
});

export const isLess = (a: Fraction, b: Fraction): boolean =>
  a.numerator * b.denominator < b.numerator * a.denominator;
export const lesser = (a: Fraction, b: Fraction): Fraction => (isLess(b, a) ? b : a);
export const greater = (a: Fraction, b: Fraction): Fraction => (isLess(a, b) ? b : a);

export const toNumber = ({ numerator, denominator }: Fraction): number =>
  nearestDouble(numerator, denominator);
