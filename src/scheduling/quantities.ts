// Reads the numbers that users give, such as sizes and speeds, into exact decimals. A number that is out of range, or
// that would have to be rounded, is refused.
import { LIMITS } from '../limits.js';
import { quote, Refusal } from '../refusal.js';
import { type Decimal, DECIMAL_PLACES, ONE, tenTo } from './decimal.js';

export interface Range {
  min: Decimal;
  max: Decimal;
  inWords: string;
}

export const SIZE: Range = { min: 0n, max: ONE * tenTo(18), inWords: 'from 0 to 1e18' };
export const SPEED: Range = { min: ONE / tenTo(9), max: ONE * tenTo(18), inWords: 'from 1e-9 to 1e18' };
export const SPEED_RATIO: Range = { min: ONE, max: ONE * tenTo(6), inWords: 'from 1 to 1e6' };

export const speedRatioTooLarge = (): Refusal =>
  new Refusal(
    'invalid_field',
    `The ratio of the machines' speeds, fastest to slowest, must be ${SPEED_RATIO.inWords}.`,
  );

const NOTATION = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const MAX_WHOLE_DIGITS = 19;

/** A JSON number stands for its shortest decimal spelling, so 0.1 is exactly one tenth. */
export function readQuantity(input: number | string, range: Range, field: string): Decimal {
  const text = String(input);
  const refuse = (rule: string): Refusal =>
    new Refusal('invalid_field', `${field} must ${rule}, but is ${quote(text)}.`);

  if (text.length > LIMITS.numberLength) throw refuse(`have at most ${LIMITS.numberLength} characters`);
  const match = NOTATION.exec(text);
  if (!match) throw refuse('be a decimal number such as 12.5 or 1e-3');
  const [, sign, whole = '', fraction = '', exponent = '0'] = match;

  const digits = (whole + fraction).replace(/^0+/, '');
  const significant = digits.replace(/0+$/, '');
  let value = 0n;
  if (significant !== '') {
    // The magnitude is checked first, so that "1e999999999" never becomes a bigint.
    const power = Number(exponent) - fraction.length + digits.length - significant.length;
    if (sign === '-' || power + significant.length > MAX_WHOLE_DIGITS) throw refuse(`be ${range.inWords}`);
    if (power < -DECIMAL_PLACES) throw refuse(`have at most ${DECIMAL_PLACES} decimal places`);
    value = BigInt(significant) * tenTo(power + DECIMAL_PLACES);
  }
  if (value < range.min || value > range.max) throw refuse(`be ${range.inWords}`);
  return value;
}
