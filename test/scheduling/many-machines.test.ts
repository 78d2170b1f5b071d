import fc from 'fast-check';
import { expect, test } from 'vitest';
import { perfectSplit } from '../../src/scheduling/bounded-schedule.js';
import { guaranteeOf, policiesFor, replay } from '../../src/scheduling/policies/index.js';
import { modelFor } from '../../src/scheduling/model.js';
import {
  anyObjective,
  anySizes,
  anySpeeds,
  bestOfAll,
  isBelow,
  sameValue,
  scheduleValue,
  timesWorse,
} from '../support/oracle.js';

/** Greedy as the manual words it, in nothing but exact fractions. */
function plainGreedy(objective, speeds, sizes) {
  const work = speeds.map(() => 0n);
  return sizes.map((size) => {
    const end = (i) => [work[i] + (objective === 'min-max' ? size : 0n), speeds[i]];
    const wins = (i, other) =>
      sameValue(end(i), end(other)) ? speeds[i] >= speeds[other] : isBelow(end(i), end(other));
    const machine = [...speeds.keys()].reduce((best, i) => (wins(i, best) ? i : best));
    work[machine] += size;
    return machine;
  });
}

test('greedy decides exactly, and ties go to the faster machine and then to the later one', () => {
  const closeSpeeds = anySpeeds(3, 9).map((speeds) => speeds.map((speed) => 10n ** 30n + speed));
  fc.assert(
    fc.property(
      anyObjective,
      fc.oneof(anySpeeds(2, 20), closeSpeeds),
      anySizes(60),
      (objective, speeds, sizes) => {
        const { assignment } = replay('greedy', modelFor(objective, speeds), sizes);
        expect([...assignment]).toEqual(plainGreedy(objective, speeds, sizes));
      },
    ),
    { numRuns: 500 },
  );
});

test.each([true, false])('no policy exceeds its guarantee on 3 to 5 machines (promise kept: %s)', (kept) => {
  fc.assert(
    fc.property(anyObjective, anySpeeds(3, 5), anySizes(5, 1), (objective, speeds, list) => {
      const sizes = kept ? [...list, list.reduce((a, b) => (a > b ? a : b))] : list;
      const model = modelFor(objective, speeds);
      const best = bestOfAll(objective, speeds, sizes);
      for (const policy of policiesFor(model)) {
        const achieved = scheduleValue(objective, speeds, replay(policy, model, sizes).work);
        const guarantee = guaranteeOf(policy, model, kept) ?? (kept ? 0 : Infinity);
        expect(timesWorse(objective, achieved, best), policy).toBeLessThanOrEqual(guarantee * (1 + 1e-15));
      }
    }),
    { numRuns: 500 },
  );
});

test.each([
  ['greedy', 'min-max', [1n, 1n, 1n, 1n], 2 - 1 / 4],
  ['greedy', 'min-max', [3n, 2n, 1n], 9 / 5],
  ['greedy', 'min-max', [1n, 10n, 1n], 12 / 10],
  ['greedy', 'max-min', [1n, 1n, 1n, 1n], 4],
  ['greedy', 'max-min', [4n, 2n, 3n], 4.5],
  ['fast-only', 'min-max', [1n, 1n, 1n, 1n], 4],
  ['fast-only', 'min-max', [1n, 4n, 2n], 7 / 4],
])('%s for %s on %s guarantees %s', (policy, objective, speeds, guarantee) => {
  expect(guaranteeOf(policy, modelFor(objective, speeds), false)).toBe(guarantee);
});

test("Graham's stream drives greedy to its bound on equal machines", () => {
  const model = modelFor('min-max', [1n, 1n, 1n, 1n]);
  expect(replay('greedy', model, [...Array(12).fill(1n), 4n]).work).toEqual([3n, 3n, 3n, 7n]);
});

test('a perfect split is the best schedule of unit jobs', () => {
  fc.assert(
    fc.property(anyObjective, anySpeeds(2, 4), fc.nat(6), (objective, speeds, count) => {
      const split = perfectSplit(modelFor(objective, speeds), BigInt(count));
      const best = bestOfAll(objective, speeds, Array(count).fill(1n));
      expect(sameValue(scheduleValue(objective, speeds, split), best)).toBe(true);
    }),
  );
});
