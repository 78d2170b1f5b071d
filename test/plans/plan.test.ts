import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { randomSizes } from '../support/instances.js';
import { makePlan } from '../../src/plans/plan.js';
import { shardsOf } from '../../src/plans/shards.js';
import { summarizePlan } from '../../src/plans/plan-view.js';
import { modelFor } from '../../src/scheduling/model.js';
import { read } from '../support/lists.js';

function shards(jobs, speeds, objective = 'min-max') {
  const { sizes, names } = read(JSON.stringify(jobs), { purpose: 'plan' });
  return shardsOf(makePlan({ model: modelFor(objective, speeds.map(BigInt)), sizes, names, effort: 1 }));
}

const speeds = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 5 });
const objective = fc.constantFrom('min-max', 'max-min');
const name = fc.string({ unit: fc.constantFrom('a', 'A', 'ä', 'z', '_', './'), minLength: 1, maxLength: 3 });

afterEach(() => vi.restoreAllMocks());

test('the shards hold every name once, whatever the order of the list', () => {
  const jobs = fc.array(fc.tuple(name, fc.option(fc.nat(6))), { minLength: 1, maxLength: 14, size: 'max' });
  const twoOrders = jobs.chain((list) =>
    fc.tuple(fc.constant(list), fc.shuffledSubarray(list, { minLength: list.length })),
  );
  fc.assert(
    fc.property(twoOrders, speeds, objective, ([list, shuffled], ...setup) => {
      const plan = shards(list, ...setup);
      expect(shards(shuffled, ...setup)).toEqual(plan);
      const names: string[] = plan.flat().map((job) => job.name);
      expect(names.sort()).toEqual([...new Set<string>(list.map(([each]) => each))].sort());
    }),
    { numRuns: 60 },
  );
});

test('a plan is never worse than longest first', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 1, maxLength: 40, size: 'max' });
  fc.assert(
    fc.property(sizes, speeds, objective, (list, rates, goal) => {
      const fastestFirst = rates.toSorted((a, b) => b - a);
      const work = rates.map(() => 0);
      for (const size of list.toSorted((a, b) => b - a)) {
        const ends = work.map((amount, i) => (amount + (goal === 'min-max' ? size : 0)) / fastestFirst[i]);
        work[ends.indexOf(Math.min(...ends))] += size;
      }
      const simple = work.map((amount, i) => amount / fastestFirst[i]);
      const loads = shards(list, rates, goal).map(
        (shard, i) => shard.reduce((sum, job) => sum + Number(job.size), 0) / rates[i],
      );
      if (goal === 'min-max') expect(Math.max(...loads)).toBeLessThanOrEqual(Math.max(...simple));
      else expect(Math.min(...loads)).toBeGreaterThanOrEqual(Math.min(...simple));
    }),
    { numRuns: 40 },
  );
});

test.each([[[3, 2]], [[5, 4, 3, 3, 2, 2, 1, 1]]])('a slow or a fast clock changes nothing on %j', (rates) => {
  const jobs = randomSizes(30, 10n ** 12n, 'clock').map((size, i) => [`test${i}`, Number(size)]);
  const expected = shards(jobs, rates);
  for (const step of [0, 60_000]) {
    let now = 0;
    for (const clock of [performance, Date]) vi.spyOn(clock, 'now').mockImplementation(() => (now += step));
    expect(shards(jobs, rates)).toEqual(expected);
  }
});

test('jobs of size 0 are shared in proportion to speed', () => {
  const zeros = Array.from({ length: 15 }, (_, i) => [`zero${i}`, 0]);
  const counts = (jobs) => shards(jobs, [10, 1, 2, 2]).map((shard) => shard.length);
  expect(counts(zeros)).toEqual([10, 1, 2, 2]);
  expect(counts([...zeros.slice(7), ['real', 9]])).toEqual([6, 1, 1, 1]);
});

test.each([
  [7.6e-42, '0.01'],
  [0.00031, '0.04'],
  [0.125, '12.5'],
])('a gap of %d is within %s%%', (gap, percent) => {
  expect(summarizePlan('min-max', { status: 'bounded', value: 9, gap })).toBe(
    `The makespan is 9, within ${percent}% of the optimum for these timings.`,
  );
});

test('a list records which jobs had no timing and got an estimate', () => {
  const jobs = '[["a::x", 4], ["b::x", null], ["a::y", null], ["c::x", 0], ["b::y", null]]';
  expect(read(jobs, { purpose: 'plan' }).unsized).toEqual([1, 2, 4]);
  expect(read(jobs, { purpose: 'plan', by: 'file' }).unsized).toEqual([1]);
});
