// Writes out a comparison whose outcome is known, so that its rounded numbers never say otherwise.
import { formatNumber } from '../../src/number-format.js';

export interface Quantity {
  meaning: string;
  formula: string;
  /** The formula with its numbers put in. */
  working: (show: (value: number) => string) => string;
  value: number;
}

export type Pair = [left: Quantity, right: Quantity];
export type Written = Record<keyof Quantity, string>;

export interface Inequality {
  left: Written;
  /** `≈` where the left side is larger by too little to show. */
  sign: '≤' | '>' | '≈';
  right: Written;
}

/** A relative difference that the rounding of doubles cannot explain. */
const CLEAR = 1e-11;

const leadOf = ([left, right]: Pair): number =>
  (left.value - right.value) / Math.max(left.value, right.value) || 0;

export const isClearlyAbove = (pair: Pair): boolean => leadOf(pair) > CLEAR;
export const isClearlyBelow = (pair: Pair): boolean => leadOf(pair) < -CLEAR;

export function inequalityOf(pair: Pair, leftIsLarger: boolean): Inequality {
  const distance = Math.abs(leadOf(pair));
  const isClear = distance > CLEAR;
  const digits = isClear ? Math.max(4, 2 + Math.ceil(-Math.log10(distance))) : 6;
  const show = (value: number): string => formatNumber(value, digits);
  // Sides that are all but equal could still round apart, and the wrong way.
  const write = (side: Quantity): Written => ({
    ...side,
    working: side.working(show),
    value: show((isClear ? side : pair[0]).value),
  });
  return { left: write(pair[0]), sign: leftIsLarger ? (isClear ? '>' : '≈') : '≤', right: write(pair[1]) };
}
