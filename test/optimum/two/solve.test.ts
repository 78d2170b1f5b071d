import fc from 'fast-check';
import { expect, test } from 'vitest';
import { avis, equal, evenOdd, nearEqual, randomSizes, todd } from '../../support/instances.js';
import { clockBudget, OutOfBudget } from '../../../src/optimum/budget.js';
import { combine, isOptimal } from '../../../src/scheduling/bounded-schedule.js';
import { solve } from '../../../src/optimum/solve.js';
import {
  anyModel,
  anySizes,
  atLeastAsGood,
  bruteForce,
  modelOf,
  total,
  valueAt,
} from '../../support/oracle.js';

const identical = modelOf('min-max', [1n, 1n]);

/** Solves a list, checks that the solution is consistent, and returns it with its value and bound in ticks. */
function solveAndCheck(model, sizes, budget = clockBudget(100_000)) {
  const solution = solve(model, sizes, budget);
  expect(total(sizes.filter((_, i) => solution.assignment[i] === 0))).toBe(solution.work[0]);
  const [value, bound] = [solution.work[0], solution.bound[0]].map((x) => valueAt(model, total(sizes), x));
  expect(isOptimal(model, solution)).toBe(value === bound);
  return { solution, value, bound };
}

/** A budget that allows this many calls of `spend`, whatever they cost. */
const budgetOfCharges = (charges) => ({
  enoughGap: 0,
  spend() {
    if (charges-- <= 0) throw new OutOfBudget();
  },
});

const longSmallLists = fc.oneof(
  fc.array(fc.bigInt(0n, 200n), { maxLength: 70, size: 'max' }),
  fc.array(fc.bigInt(1000n, 1030n), { maxLength: 40, size: 'max' }),
  fc.array(fc.oneof(fc.bigInt(0n, 3n), fc.constantFrom(10n ** 20n, 37n * 10n ** 19n)), {
    maxLength: 50,
    size: 'max',
  }),
);

test.each([
  ['brute force', anySizes(14), 600],
  ['a dynamic program', longSmallLists, 200],
])('the optimum equals %s, and is proved', (_, lists, numRuns) => {
  fc.assert(
    fc.property(anyModel, lists, (model, sizes) => {
      const best = bruteForce(model, sizes);
      expect(solveAndCheck(model, sizes)).toMatchObject({ value: best, bound: best });
    }),
    { numRuns },
  );
});

test('a search cut short has the optimum between value and bound, and combined with a full one is optimal', () => {
  fc.assert(
    fc.property(anyModel, fc.oneof(anySizes(14), longSmallLists), fc.nat(6), (model, sizes, charges) => {
      const best = bruteForce(model, sizes);
      const partial = solveAndCheck(model, sizes, budgetOfCharges(charges));
      expect(atLeastAsGood(model, partial.bound, best) && atLeastAsGood(model, best, partial.value)).toBe(
        true,
      );
      const { solution } = solveAndCheck(model, sizes);
      expect(isOptimal(model, combine(model, partial.solution, solution))).toBe(true);
      expect(isOptimal(model, combine(model, solution, partial.solution))).toBe(true);
    }),
  );
});

test.each([
  [44, 60],
  [70, 48],
  [300, 56],
  [5000, 64],
])('a planted perfect split is found among %i jobs of %i bits, the same one each time', (n, bits) => {
  const sizes = randomSizes(n - 1, 2n ** BigInt(bits), 'planted').sort((a, b) => (a < b ? -1 : 1));
  const half = total(sizes.filter((_, i) => i % 2 === 0));
  sizes.push(2n * half - total(sizes));
  const first = solveAndCheck(identical, sizes);
  expect(first).toMatchObject({ value: half, bound: half });
  expect(solveAndCheck(identical, sizes).solution).toEqual(first.solution);
});

test('the optimum of thirty jobs is proved even when doubles cannot tell them apart', () => {
  const offsets = randomSizes(30, 2000n, 'close').map((size, i) => size * 2n + BigInt(i % 2) * 10n ** 12n);
  const [wide, narrow] = [10n ** 57n, 10n ** 14n].map((base) => {
    const { value, bound } = solveAndCheck(
      identical,
      offsets.map((size) => base + size),
    );
    expect(value).toBe(bound);
    return value - 15n * base;
  });
  expect(wide).toBe(narrow);
});

test.each([
  // With an odd number n of near-equal jobs, the optimum puts the (n + 1) / 2 smallest on one machine.
  ['Avis', avis(1001), (sizes) => total(sizes.slice(0, 501))],
  ['equal', equal(1001), (sizes) => 501n * sizes[0]],
  [
    'near-equal',
    nearEqual(1001, 10n ** 6n),
    (sizes) => total(sizes.toSorted((a, b) => Number(a - b)).slice(0, 501)),
  ],
  ['even-odd', evenOdd(1001), (sizes) => total(sizes) / 2n + 1n],
  // Each size is a common base plus an extra. The extra of the largest job exceeds all the others together, so that
  // job shares a machine with the 24 smallest.
  ['Todd', todd(50), (sizes) => sizes[0] + total(sizes.slice(26))],
])('the optimum of the %s family is proved', (_, sizes, makespan) => {
  expect(solveAndCheck(identical, sizes)).toMatchObject({ value: makespan(sizes), bound: makespan(sizes) });
});
