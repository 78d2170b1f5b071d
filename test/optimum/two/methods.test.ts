// Runs each method of the two-machine solver on its own, and checks it against brute force.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomSizes } from '../../support/instances.js';
import { workBudget } from '../../../src/optimum/budget.js';
import { markSearchComplete } from '../../../src/optimum/two/search-state.js';
import { Incumbent } from '../../../src/optimum/two/incumbent.js';
import { searchBitset } from '../../../src/optimum/two/methods/bitset.js';
import { branchAndBound } from '../../../src/optimum/two/methods/branch-and-bound.js';
import { bundleEqualJobs } from '../../../src/optimum/two/methods/bundling.js';
import {
  fixedCountCore,
  exchangeCore,
  scatteredCore,
  spreadCore,
} from '../../../src/optimum/two/methods/cores.js';
import { boundByCounting } from '../../../src/optimum/two/methods/counting.js';
import { reduceByDifferencing } from '../../../src/optimum/two/methods/differencing.js';
import { fixLargeJobs } from '../../../src/optimum/two/methods/fixing.js';
import { fillGreedily } from '../../../src/optimum/two/methods/greedy.js';
import { boundByResidues } from '../../../src/optimum/two/methods/residues.js';
import { boundByRounding } from '../../../src/optimum/two/methods/rounding.js';
import { searchSortedHalves } from '../../../src/optimum/two/methods/sorted-halves.js';
import { sortProblem } from '../../../src/optimum/two/sorted-problem.js';
import { sweep } from '../../../src/optimum/two/sweep/sweep.js';
import {
  anyModel,
  anySizes,
  atLeastAsGood,
  bruteForce,
  modelOf,
  total,
  valueAt,
} from '../../support/oracle.js';

const unlimited = workBudget(Infinity);

/**
 * Runs one method. Checks that its subset has the sum that it claims, and that the optimum lies between the value of
 * its schedule and its bound.
 */
function runAndCheck(method, model, sizes, best = bruteForce(model, sizes)) {
  const whole = total(sizes);
  const incumbent = new Incumbent(model, whole, sizes.length);
  method(sortProblem(sizes, incumbent), model);
  const subset = incumbent.subset();
  expect(total(sizes.filter((_, i) => subset[i]))).toBe(incumbent.slowWork);
  const [value, bound] = [incumbent.slowWork, incumbent.target].map((work) => valueAt(model, whole, work));
  expect(atLeastAsGood(model, bound, best) && atLeastAsGood(model, best, value)).toBe(true);
  return { value, bound, best, isSolved: incumbent.isSolved };
}

const sweepAll = (problem) => sweep(problem, Infinity, unlimited) && markSearchComplete(problem.state);
const smallSizes = fc.array(fc.bigInt(0n, 300n), { maxLength: 40, size: 'max' });
const identical = modelOf('min-max', [1n, 1n]);

describe('a complete method alone proves the optimum', () => {
  test.each([
    ['bitset', (problem) => searchBitset(problem, unlimited), smallSizes],
    ['bitset over bundles', (problem) => searchBitset(bundleEqualJobs(problem), unlimited), smallSizes],
    ['branch and bound', (problem) => branchAndBound(problem, Infinity, unlimited), anySizes(12)],
    ['sorted halves', (problem) => searchSortedHalves(problem, unlimited), anySizes(12)],
    ['sweep', sweepAll, anySizes(12)],
    ['sweep, with many equal sums', sweepAll, smallSizes],
    ['sweep over bundles', (problem) => sweepAll(bundleEqualJobs(problem)), anySizes(12)],
    [
      'sweep after fixing',
      (problem, { ticksPerUnit }) => {
        fillGreedily(problem);
        sweepAll(fixLargeJobs(problem, ticksPerUnit.slow === ticksPerUnit.fast));
      },
      anySizes(12),
    ],
  ])('%s', (_, method, lists) => {
    fc.assert(
      fc.property(anyModel, lists, (model, sizes) => {
        const { value, best, isSolved } = runAndCheck(method, model, sizes);
        expect([value, isSolved]).toEqual([best, true]);
      }),
    );
  });

  // A list long enough to need several slabs is too long for brute force, so the two meet-in-the-middle methods check
  // each other.
  test.each([40, 47, 48, 49, 59, 60, 100])(
    'a sweep over many slabs finds the same optimum as the sorted halves (%i-bit sizes)',
    (bits) => {
      fc.assert(
        fc.property(anyModel, fc.nat(), (model, seed) => {
          const sizes = randomSizes(34, 2n ** BigInt(bits), seed);
          const incumbent = new Incumbent(model, total(sizes), sizes.length);
          searchSortedHalves({ sizes, state: incumbent }, unlimited);
          const best = valueAt(model, total(sizes), incumbent.slowWork);
          expect(runAndCheck(sweepAll, model, sizes, best)).toMatchObject({ value: best, isSolved: true });
        }),
        { numRuns: 3 },
      );
    },
  );
});

describe('an incomplete method alone gives a real schedule and a valid bound', () => {
  const differencing = (pickCore) => (problem) => {
    fillGreedily(problem);
    const core = pickCore(problem, 8, 1);
    if (core) sweep(reduceByDifferencing(problem, core, 3), Infinity, unlimited);
  };
  const nearGrid = (noise) =>
    fc.array(
      fc.tuple(fc.bigInt(1n, 6n), noise).map(([steps, off]) => 1000n * steps + off),
      { minLength: 24, maxLength: 30 },
    );
  const rareOffsets = fc.oneof(
    { weight: 9, arbitrary: fc.constant(0n) },
    { weight: 1, arbitrary: fc.bigInt(0n, 999n) },
  );

  test.each([
    ['greedy', fillGreedily, anySizes(12)],
    ['counting', boundByCounting, anySizes(12)],
    ['residues', boundByResidues, nearGrid(rareOffsets)],
    ['rounding', boundByRounding, nearGrid(fc.bigInt(-3n, 3n))],
    ['branch and bound, cut short', (problem) => branchAndBound(problem, 10, unlimited), anySizes(12)],
    ...[spreadCore, fixedCountCore, exchangeCore, scatteredCore].map((core) => [
      `differencing a ${core.name}`,
      differencing(core),
      anySizes(12),
    ]),
  ])('%s', (_, method, lists) => {
    fc.assert(fc.property(anyModel, lists, (model, sizes) => void runAndCheck(method, model, sizes)));
  });
});

describe('worked examples', () => {
  test('counting: two of 100, 101, 102 share a machine', () => {
    expect(runAndCheck(boundByCounting, identical, [100n, 101n, 102n]).bound).toBe(201n);
  });

  test('residues: a job of 7 cannot balance multiples of 100 that total an odd number of hundreds', () => {
    const sizes = [...Array.from({ length: 29 }, (_, i) => 100n * BigInt(i + 1)), 7n];
    expect(runAndCheck(boundByResidues, identical, sizes).bound).toBe(21_800n);
  });

  test('rounding: 2001, 2999 and 4001 are near multiples of 1000, so one machine gets at least 4999', () => {
    expect(runAndCheck(boundByRounding, identical, [2001n, 2999n, 4001n]).bound).toBe(4999n);
  });

  test("differencing: Karmarkar and Karp's 8, 7, 6, 5, 4 ends at 16 against 14", () => {
    const method = (problem) =>
      sweep(reduceByDifferencing(problem, spreadCore(problem, 8), 1), Infinity, unlimited);
    expect(runAndCheck(method, identical, [8n, 7n, 6n, 5n, 4n]).value).toBe(16n);
  });
});
