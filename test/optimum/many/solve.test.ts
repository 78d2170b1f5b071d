// Tests the whole solver, mostly on three or more machines. A "planted" list is made by cutting a perfectly balanced
// schedule into jobs, so its optimum is known however long the list is.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nearEqual, planted, randomSizes } from '../../support/instances.js';
import { WORK_PER_SECOND, workBudget } from '../../../src/optimum/budget.js';
import { solve } from '../../../src/optimum/solve.js';
import { gapBetween, OBJECTIVES, modelFor } from '../../../src/scheduling/model.js';
import { anyObjective, anySizes, anySpeeds, scheduleValue, total } from '../../support/oracle.js';
import {
  anyManyModel,
  anyManySizes,
  expectBracketsOptimum,
  isBetter,
  longestFirstBy,
  optimumOf,
} from './oracle.js';

const seconds = (count, enoughGap = 0) => workBudget(count * WORK_PER_SECOND, enoughGap);
const equalSpeeds = (count) => Array(count).fill(1n);

test('a short list is proved at the value that brute force finds', () => {
  fc.assert(
    fc.property(anyManyModel(7), anyManySizes(9), (model, sizes) => {
      expect(
        expectBracketsOptimum(model, sizes, solve(model, sizes, seconds(0.1)), optimumOf(model, sizes)),
      ).toBe(true);
    }),
  );
});

test('twelve jobs are proved with little work on up to 256 machines', () => {
  const manyModels = fc.tuple(anyObjective, anySpeeds(200, 256)).map((both) => modelFor(...both));
  fc.assert(
    fc.property(fc.oneof(anyManyModel(12), manyModels), anySizes(12, 12), (model, sizes) => {
      const { work, bound } = solve(model, sizes, seconds(0.2));
      expect(gapBetween(model, work, bound)).toBe(0);
    }),
    { numRuns: 100 },
  );
});

test('wherever a search is stopped, the optimum lies between its schedule and its bound', () => {
  fc.assert(
    fc.property(anyManyModel(5), anyManySizes(9), (model, sizes) => {
      const optimum = optimumOf(model, sizes);
      for (let work = 1000; work < 1e6; work *= 3) {
        expectBracketsOptimum(model, sizes, solve(model, sizes, workBudget(work)), optimum);
      }
    }),
    { numRuns: 100 },
  );
});

test('with no budget at all, the schedule is as good as both variants of longest first', () => {
  fc.assert(
    fc.property(anyObjective, anySpeeds(2, 9), anySizes(40), (objective, speeds, sizes) => {
      const model = modelFor(objective, speeds);
      const value = (work) => scheduleValue(objective, model.speeds, work);
      const ours = value(solve(model, sizes, workBudget(0)).work);
      for (const goesBy of ['end', 'start']) {
        expect(isBetter(objective, value(longestFirstBy(goesBy, model, sizes)), ours)).toBe(false);
      }
    }),
  );
});

test.each(
  OBJECTIVES.flatMap((objective) => [
    [objective, 3, equalSpeeds(20), 1000n],
    [objective, 3, [3n, 3n, 3n, 3n, 5n, 5n, 5n, 5n, 7n, 7n, 7n, 7n], 300n],
    [objective, 6, [2n, 1n, 1n, 1n], 2n ** 54n],
    [objective, 5, [3n, 70n, 70n, 3n], 2n ** 70n],
    [objective, 300, [4n, 4n, 2n, 1n, 1n], 2n ** 56n],
    [objective, 10, equalSpeeds(256), 100_000n],
  ]),
)('a planted perfect schedule is found: %s, %i jobs a machine, case %#', (objective, each, speeds, value) => {
  const [model, sizes] = [modelFor(objective, speeds), planted(speeds, value, each, 'test')];
  expect(expectBracketsOptimum(model, sizes, solve(model, sizes, seconds(5)), [value, 1n])).toBe(true);
});

test('when a search is stopped early, a planted optimum lies between its schedule and its bound', () => {
  const values = fc.constantFrom(100n, 10_000n, 2n ** 60n);
  const cases = fc.tuple(anyManyModel(12), values, fc.integer({ min: 2, max: 6 }), fc.nat(), fc.nat(2e7));
  fc.assert(
    fc.property(cases, ([model, value, each, seed, work]) => {
      const sizes = planted(model.speeds, value, each, seed);
      expectBracketsOptimum(model, sizes, solve(model, sizes, workBudget(work)), [value, 1n]);
    }),
    { numRuns: 50 },
  );
});

test('of 1001 near-equal jobs on 8 machines, the smallest 126 share one', () => {
  const [model, sizes] = [modelFor('min-max', equalSpeeds(8)), nearEqual(1001, 10n ** 6n)];
  const makespan = total(sizes.toSorted((a, b) => Number(a - b)).slice(0, 126));
  expect(expectBracketsOptimum(model, sizes, solve(model, sizes, seconds(1)), [makespan, 1n])).toBe(true);
});

test.each([2, 7])('on %i machines, a work budget gives the same unfinished result every time', (machines) => {
  const [model, sizes] = [modelFor('min-max', equalSpeeds(machines)), randomSizes(56, 2n ** 90n, 'same')];
  const first = solve(model, sizes, seconds(0.05));
  expect(gapBetween(model, first.work, first.bound)).toBeGreaterThan(0);
  solve(model, sizes.slice(9), seconds(0.01));
  expect(solve(model, sizes, seconds(0.05))).toEqual(first);
});

test.each([2, 7])(
  'on %i machines, a search without a limit stops once its gap is within enoughGap',
  (machines) => {
    const [model, sizes] = [modelFor('max-min', equalSpeeds(machines)), randomSizes(200, 2n ** 190n, 'gap')];
    const { work, bound } = solve(model, sizes, seconds(Infinity, 1e-6));
    expect(gapBetween(model, work, bound)).toBeLessThanOrEqual(1e-6);
  },
);
