import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decimalToNumber, formatDecimal, nearestDouble, parseDecimal } from '../../src/scheduling/decimal.js';
import { readQuantity, SIZE } from '../../src/scheduling/quantities.js';

const read = (input) => readQuantity(input, SIZE, 'size');

describe('reading a size', () => {
  test.each([
    [0.1, '0.1'],
    [1e-7, '0.0000001'],
    [-0, '0'],
    ['9007199254740993', '9007199254740993'],
    ['1e-3', '0.001'],
    ['1E18', '1000000000000000000'],
    ['+.50', '0.5'],
    ['0e999999999', '0'],
    ['100e-42', `0.${'0'.repeat(39)}1`],
  ])('%s is exactly %s', (input, exact) => {
    expect(formatDecimal(read(input))).toBe(exact);
    expect(parseDecimal(exact)).toBe(read(input));
  });

  test.each([
    [-1, 'from 0 to 1e18'],
    ['1000000000000000000.1', 'from 0 to 1e18'],
    ['1e999999999', 'from 0 to 1e18'],
    ['1e-999999999', '40 decimal places'],
    [1e-41, '40 decimal places'],
    ['1'.repeat(500_000), '100 characters'],
    ...['', '.', ' 1', '0x10', '1,5', 'NaN', Infinity].map((input) => [input, 'decimal number']),
  ])('case %# is refused', (input, cause) => {
    expect(() => read(input)).toThrow(cause);
  });

  test('0.1 and 0.2 make 0.3', () => {
    expect(decimalToNumber(read(0.1) + read(0.2))).toBe(0.3);
  });
});

describe('the nearest double', () => {
  test("agrees with the engine's own reading of a decimal", () => {
    fc.assert(
      fc.property(fc.bigInt(0n, 10n ** 64n), (units) => {
        expect(decimalToNumber(units)).toBe(Number(`${units}e-40`));
      }),
    );
  });

  test('rounds a tie to even, and anything past it up', () => {
    const tie = 2n ** 53n + 1n;
    expect(nearestDouble(tie, 1n)).toBe(2 ** 53);
    expect(nearestDouble(tie * 10n ** 30n + 1n, 10n ** 30n)).toBe(2 ** 53 + 2);
  });
});
