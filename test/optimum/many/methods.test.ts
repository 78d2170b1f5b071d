// Runs each method of the many-machine solver on its own, so that no other method can hide its mistakes.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { untilSpent, workBudget } from '../../../src/optimum/budget.js';
import { longestFirst } from '../../../src/optimum/longest-first.js';
import { boundByCounting } from '../../../src/optimum/many/bounds/counting.js';
import { boundByGrid } from '../../../src/optimum/many/bounds/grid.js';
import { branchOnLargestJobs } from '../../../src/optimum/many/bounds/branch-and-bound.js';
import { solveBySubsetDp } from '../../../src/optimum/many/bounds/subset-dp.js';
import { boundByVolume } from '../../../src/optimum/many/bounds/volume.js';
import { iterativeWeakening } from '../../../src/optimum/many/patterns/iterative-weakening.js';
import { withSmallJobsAsPieces } from '../../../src/optimum/many/column-generation/equal-pieces.js';
import { ColumnGeneration } from '../../../src/optimum/many/column-generation/column-generation.js';
import { fillMachineByMachine } from '../../../src/optimum/many/heuristics/machine-by-machine.js';
import { localSearch } from '../../../src/optimum/many/heuristics/local-search.js';
import { SearchState } from '../../../src/optimum/many/search-state.js';
import { inRankOrder } from '../../../src/optimum/many/solve-many.js';
import { interleave } from '../../../src/optimum/many/interleaving.js';
import { SortedSizes } from '../../../src/optimum/sorted-sizes.js';
import { noWork, modelFor, valueOf } from '../../../src/scheduling/model.js';
import { anySizes, anySpeeds } from '../../support/oracle.js';
import { anyManyModel, anyManySizes, expectBracketsOptimum, longestFirstBy, optimumOf } from './oracle.js';

const descending = (sizes) => sizes.toSorted((a, b) => Number(b - a));
const equalMachines = (objective, count) => modelFor(objective, Array(count).fill(1n));

/** Runs one method alone. With `fromWorst`, it starts with all jobs on one machine, and not from longest first. */
function run(method, anyModel, sizes, { work = 1e9, fromWorst }) {
  const model = inRankOrder(anyModel);
  const jobs = new SortedSizes(descending(sizes.filter(Boolean)));
  const allOnOne = { work: noWork(model).with(0, jobs.total), assignment: new Uint8Array(jobs.count) };
  const first = fromWorst ? allOnOne : longestFirst(model, jobs.sizes)[0];
  const search = new SearchState(model, jobs, first, workBudget(work));
  untilSpent(() => interleave([{ steps: method(search), share: 1 }], search.meter, () => search.isFinished));
  return search;
}

/** Checks on random lists that the method's schedule and bound agree with brute force. */
function check(method, work, expectProved, lists = anyManySizes(9)) {
  fc.assert(
    fc.property(anyManyModel(5), lists, fc.boolean(), (anyModel, anyList, fromWorst) => {
      const { model, jobs, best, bound, isFinished } = run(method, anyModel, anyList, { work, fromWorst });
      const isProved = expectBracketsOptimum(
        model,
        jobs.sizes,
        { ...best, bound },
        optimumOf(model, jobs.sizes),
      );
      expect(isFinished).toBe(isProved);
      if (expectProved) expect(isProved).toBe(true);
    }),
    { numRuns: 150 },
  );
}

test.each([
  ['the dynamic program over subsets', solveBySubsetDp],
  ['branch and bound on the largest jobs', branchOnLargestJobs],
  ['iterative weakening', iterativeWeakening],
  ['column generation', (search) => new ColumnGeneration(search).run()],
])('%s alone proves the optimum', (_, method) => check(method, 1e9, true));

test.each([
  ['the bound by volume', boundByVolume],
  ['the bound by counting', boundByCounting],
  ['the bound from the LP relaxation', (search) => new ColumnGeneration(search).raiseBound()],
  ['local search', localSearch],
  ['filling machine by machine', fillMachineByMachine],
])('%s alone gives a valid schedule and bound', (_, method) => check(method, 1e6, false));

test('column generation on the largest jobs gives a valid bound, with equal pieces for the rest in max-min', () => {
  const onLargest = (search) => {
    const kept = Math.min(4, search.jobs.count);
    return search.model.objective === 'min-max'
      ? new ColumnGeneration(search, search.jobs.sizes.slice(0, kept)).run()
      : new ColumnGeneration(search, withSmallJobsAsPieces(search, kept)).raiseBound();
  };
  check(onLargest, 2e7, false);
});

test('the grid bound is valid on round sizes mixed with noisy and odd ones', () => {
  const offGrid = fc.oneof(
    fc.bigInt(-3n, 3n),
    fc.constant(0n),
    fc.constant(0n),
    fc.constantFrom(37n * 10n ** 8n, 10n ** 10n / 3n),
  );
  const size = fc.tuple(fc.bigInt(1n, 6n), offGrid).map(([steps, off]) => steps * 10n ** 10n + off);
  check(boundByGrid, 1e8, false, fc.array(size, { minLength: 6, maxLength: 9 }));
});

test('longest first equals the textbook rule, both by earliest end and by earliest start', () => {
  const manySpeeds = anySpeeds(2, 40).map((speeds) => modelFor('min-max', speeds));
  fc.assert(
    fc.property(fc.oneof(anyManyModel(9), manySpeeds), anySizes(80), (model, sizes) => {
      const schedules = longestFirst(model, descending(sizes));
      expect(schedules[0].work).toEqual(longestFirstBy('end', model, sizes));
      expect(schedules.at(-1).work).toEqual(longestFirstBy('start', model, sizes));
    }),
    { numRuns: 200 },
  );
});

describe('worked examples', () => {
  const boundOf = (method, model, sizes) => {
    const search = run(method, model, sizes.map(BigInt), { fromWorst: true });
    const { numerator, denominator } = valueOf(search.model, search.bound);
    return Number(numerator) / Number(denominator);
  };

  test('volume: the two largest jobs share the fastest machine, or one runs at half its speed', () => {
    expect(boundOf(boundByVolume, modelFor('min-max', [4n, 2n, 1n, 1n]), [31, 29, 1])).toBe(29 / 2);
  });

  test('volume: a huge job takes one machine, and the other two machines share a total of 9', () => {
    expect(boundOf(boundByVolume, equalMachines('max-min', 3), [100, 3, 3, 2, 1])).toBe(4);
  });

  test('counting: of eight jobs on three machines, two machines share six', () => {
    const sizes = [100, 101, 102, 103, 104, 105, 106, 107];
    expect(boundOf(boundByCounting, equalMachines('min-max', 3), sizes)).toBe(Math.ceil(615 / 2));
  });

  test('counting: of seven jobs on three machines, two machines have only four', () => {
    const sizes = [100, 101, 102, 103, 104, 105, 106];
    expect(boundOf(boundByCounting, equalMachines('max-min', 3), sizes)).toBe(418 / 2);
  });

  test('grid: whole hundreds and one odd job cannot balance three machines', () => {
    const sizes = [...Array.from({ length: 29 }, (_, i) => 100 * (i + 1)), 61];
    expect(boundOf(boundByGrid, equalMachines('min-max', 3), sizes)).toBe(14_561);
    expect(boundOf(boundByGrid, equalMachines('max-min', 3), sizes)).toBe(14_500);
  });

  test('LP relaxation: a capacity of 10 holds neither 7 + 4 nor 4 + 4 + 4', () => {
    const raiseBound = (search) => new ColumnGeneration(search).raiseBound();
    expect(boundOf(raiseBound, equalMachines('min-max', 3), [7, 7, 4, 4, 4])).toBe(11);
  });
});
