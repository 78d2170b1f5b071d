// A_α with an α of the user's, against the paper's steps in exact fractions and a brute-force optimum.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { POLICIES, replay } from '../../src/scheduling/policies/index.js';
import { readMachines } from '../../src/scheduling/setup.js';
import { anyAlphaCase, boundForAlpha, paperSteps } from '../support/any-alpha.js';
import {
  anySizes,
  bestOfAll,
  isBelow,
  paperAlpha,
  paperUpper,
  scheduleValue,
  workOf,
} from '../support/oracle.js';

const smallSizes = fc.array(fc.bigInt(0n, 12n), { minLength: 1, maxLength: 9 });
const modelOf = ({ setup }) => readMachines(setup).model;
const profileOf = (setup) => POLICIES.alpha.profile(readMachines(setup).model);

test("every job goes where the paper's steps put it", () => {
  fc.assert(
    fc.property(anyAlphaCase, fc.oneof(smallSizes, anySizes(30, 1)), (given, sizes) => {
      expect([...replay('alpha', modelOf(given), sizes).assignment]).toEqual(paperSteps(given, sizes));
    }),
    { numRuns: 2000 },
  );
});

test('the guarantee is the general bound, and no stream that ends with its largest job exceeds it', () => {
  fc.assert(
    fc.property(anyAlphaCase, fc.oneof(smallSizes, anySizes(8, 1)), (given, list) => {
      const { objective, speeds, setup } = given;
      const sizes = [...list, list.reduce((a, b) => (a > b ? a : b))];
      const bound = boundForAlpha(given);
      expect(profileOf(setup).guarantee / (Number(bound[0]) / Number(bound[1]))).toBeCloseTo(1, 14);

      const { assignment } = replay('alpha', modelOf(given), sizes);
      const achieved = scheduleValue(objective, speeds, workOf(speeds, sizes, assignment));
      const best = bestOfAll(objective, speeds, sizes);
      const [worse, better] = objective === 'min-max' ? [achieved, best] : [best, achieved];
      expect(isBelow([better[0] * bound[0], better[1] * bound[1]], worse)).toBe(false);
    }),
    { numRuns: 1500 },
  );
});

test.each([
  ['min-max', 1.5, 0.2],
  ['min-max', 3, 0.3],
  ['max-min', 2, 0.1],
  ['max-min', 2, 0.45],
])('for %s at s = %s and α = %s, many small jobs end at the typical ratio', (objective, s, alpha) => {
  const setup = { objective, speedRatio: s, alpha };
  const [slow, fast] = replay('alpha', readMachines(setup).model, Array(100_000).fill(1n)).work.map(Number);
  const even = (100_000 * s) / (s + 1);
  const ratio = objective === 'min-max' ? Math.max(s * slow, fast) / even : even / Math.min(s * slow, fast);
  expect(profileOf(setup).typical).toBeCloseTo(ratio, 2);
});

test.each([
  ['min-max', 1],
  ['min-max', 1.7],
  ['max-min', 1.5],
  ['max-min', 9],
])(
  "for %s at s = %s, the paper's α has the paper's ratio, and its neighbours a worse one",
  (objective, s) => {
    const guaranteeAt = (factor) =>
      profileOf({ objective, speedRatio: s, alpha: factor * paperAlpha(objective, s) }).guarantee;
    expect(guaranteeAt(1)).toBeCloseTo(paperUpper(objective, s), 12);
    expect(Math.min(guaranteeAt(0.999), guaranteeAt(1.001))).toBeGreaterThan(guaranteeAt(1));
  },
);

test('an exact tie goes to the fast machine, where doubles would break it', () => {
  // After a job of 7 on the slow machine, a job of 3 has 0 + 3 = 0.3 × (7 + 3).
  const second = (alpha) =>
    replay('alpha', readMachines({ speedRatio: 1, alpha }).model, [7n, 3n, 7n]).assignment[1];
  expect([second('0.3'), second(`0.2${'9'.repeat(39)}`)]).toEqual([1, 0]);
});

test('α may come as close to 0 and to 1/s as 40 decimal places allow', () => {
  for (const alpha of ['1e-40', `0.${'3'.repeat(40)}`])
    expect(profileOf({ objective: 'max-min', speedRatio: 3, alpha }).guarantee).toBeGreaterThan(1e39);
  expect(() => profileOf({ speedRatio: 3, alpha: `0.${'3'.repeat(39)}4` })).toThrow('0 < alpha < 1/s');
});
