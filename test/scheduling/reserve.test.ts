import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomSizes } from '../support/instances.js';
import { play, policyPlayer } from '../../src/scheduling/paper/games/play.js';
import { PolicyRun, POLICIES, policiesFor, replay } from '../../src/scheduling/policies/index.js';
import { readMachines } from '../../src/scheduling/setup.js';
import {
  anyObjective,
  anyModel,
  anySizes,
  anySpeeds,
  bestOfAll,
  paperAlpha,
  paperLower,
  R,
  Rprime,
  scheduleValue,
  timesWorse,
  total,
} from '../support/oracle.js';
import { worstRatioFound } from '../support/worst-stream.js';

const rulesAt = (objective, speeds, maxRatio?) =>
  readMachines({ objective, speeds: speeds.map(String), maxRatio }).model;
const profileOf = (model, policy = 'reserve') => POLICIES[policy].profile(model);
const machinesOf = (model, sizes, policy = 'reserve') => [...replay(policy, model, sizes).assignment];

function ratioOn(model, sizes, work = replay('reserve', model, sizes).work) {
  const { objective, speeds } = model;
  return timesWorse(objective, scheduleValue(objective, speeds, work), bestOfAll(objective, speeds, sizes));
}

test.each([1.4656, 1.47, 1.5, 1.6, 1.7, 1.8, 1.8832, 1.9, 1.999, 2, 2.1, 2.3, 2.5, 2.7, 2.73])(
  "in the gap, at s = %s, the paper's game gets its lower bound and no more",
  (s) => {
    const model = rulesAt('min-max', [1, s]);
    const lower = paperLower('min-max', s);
    expect(profileOf(model).guarantee).toBeCloseTo(lower, 14);

    const { turns, work } = play(model, policyPlayer('reserve', model));
    const forced = ratioOn(
      model,
      turns.map(({ size }) => size),
      work,
    );
    expect(forced).toBeGreaterThan(lower - 1e-3);
    expect(forced).toBeLessThanOrEqual(lower * (1 + 1e-15));
  },
);

test.each([
  ['min-max', [1.2, 1], Rprime(1.2), true],
  ['min-max', [2, 1], 7 / 5, true],
  ['min-max', [3, 1], 4 / 3, false],
  ['min-max', [1, 1, 1], 3 / 2, true],
  ['min-max', [1, 2, 1], 8 / 5, true],
  ['min-max', [3, 2, 1], 12 / 7, true],
  ['min-max', [2, 2, 1, 1], 2, false],
  ['max-min', [3, 1], R(3), true],
  ['max-min', [2, 1, 1], 4, false],
])('for %s on %j the least ratio is %s', (objective, speeds, guarantee, needsPromise) => {
  expect(profileOf(rulesAt(objective, speeds))).toMatchObject({
    guarantee: expect.closeTo(guarantee, 14),
    needsPromise,
  });
});

test('no stream that keeps the promise exceeds the guarantee, with maxRatio anywhere in its range', () => {
  const places = fc.oneof(
    fc.constantFrom(0, 1),
    fc.noBias(fc.integer({ min: 1, max: 110 })).map((n) => n / 100),
  );
  fc.assert(
    fc.property(anyObjective, anySpeeds(2, 4), places, anySizes(5), (objective, speeds, place, list) => {
      const [least, most] = ['reserve', 'greedy'].map(
        (policy) => profileOf(rulesAt(objective, speeds), policy).guarantee,
      );
      const maxRatio = place === 1 ? most : least + place * (most - least);
      const model = rulesAt(objective, speeds, maxRatio);
      const { guarantee, needsPromise } = profileOf(model);
      expect([guarantee, needsPromise]).toEqual([Math.min(maxRatio, most), maxRatio < most]);
      const sizes = [...list, list.reduce((a, b) => (a > b ? a : b), 0n)];
      expect(ratioOn(model, sizes)).toBeLessThanOrEqual(guarantee * (1 + 1e-15));
    }),
    { numRuns: 1000 },
  );
});

describe('a hill-climbing search for the worst stream', () => {
  const CASES = [
    ['min-max', [6, 5]],
    ['min-max', [17, 10]],
    ['min-max', [2, 1]],
    ['min-max', [2, 1], 1.45],
    ['min-max', [1, 1, 1]],
    ['min-max', [2, 1, 1]],
    ['min-max', [2, 1, 1], 1.75],
    ['min-max', [3, 2, 1]],
    ['min-max', [3, 1, 1, 1]],
    ['max-min', [3, 2]],
    ['max-min', [3, 1], 3],
  ];
  const meets = (found, guarantee) => found <= guarantee * (1 + 1e-12) && found > guarantee - 1e-3;

  test.each(CASES)(
    'comes within 1e-3 of the guarantee and never passes it: %s on %j',
    (objective, speeds, maxRatio?) => {
      const model = rulesAt(objective, speeds, maxRatio);
      const { guarantee } = profileOf(model);
      const climb = (changed) => worstRatioFound(model, (sizes) => replay('reserve', changed, sizes).work);
      expect(climb(model)).toSatisfy((found) => meets(found, guarantee));

      // The share is linear in ρ, or nearly so. These rules skip the check of maxRatio, to put it 1% off.
      // On three equal machines no share does better than 3/2, and a lower one shows only in `typical`.
      for (const error of speeds.join() === '1,1,1' ? [1.01] : [0.99, 1.01]) {
        const wrong = BigInt(Math.round(1e12 * (1 + (guarantee - 1) * error))) * 10n ** 28n;
        expect(climb({ ...model, maxRatio: wrong }), `${error}`).not.toSatisfy((found) =>
          meets(found, guarantee),
        );
      }
    },
  );
});

describe('decisions are exact', () => {
  const unit = 10n ** 40n;

  test.each([
    // θ = 4/5: after 1 on the slow machine, 4 more may go to the fast one.
    ['min-max', [1, 2], undefined, [1n], 4n],
    // θ = sα = 1/2, and θ = 1 − 1/2.5 = 3/5.
    ['max-min', [1, 2], undefined, [3n], 3n],
    ['max-min', [1, 2], 2.5, [2n], 3n],
    // θ = 3/5.
    ['min-max', [1, 1, 2], undefined, [1n, 1n], 3n],
  ])('the cap may be met but not passed: %s on %j', (objective, speeds, maxRatio, before, size) => {
    const model = rulesAt(objective, speeds, maxRatio);
    const work = speeds.map((_, i) => (before[i] ?? 0n) * unit);
    const machineFor = (job, last = false) => new PolicyRun('reserve', model, work).assign(job, last);
    const fastest = speeds.length - 1;
    expect(machineFor(size * unit)).toBe(fastest);
    expect(machineFor(size * unit + 1n)).toBe(fastest - 1);
    expect(machineFor(size * unit + 1n, true)).toBe(fastest);
  });

  test("the default leaves the paper's share exactly at s₄, to the fortieth decimal place", () => {
    // OEIS A092526, the real root of s³ − s² − 1.
    const usesAlpha = (digit) =>
      'alpha' in profileOf(rulesAt('min-max', [1, `1.465571231876768026656731225219939108025${digit}`]));
    expect([usesAlpha(5), usesAlpha(6)]).toEqual([true, false]);
  });

  test('maxRatio is compared with an irrational minimum to the fortieth decimal place', () => {
    // √2 = 1.4142135623730950488016887242096980785696718…
    const read = (digit) => () =>
      rulesAt('min-max', [1, 1], `1.414213562373095048801688724209698078569${digit}`);
    expect(read(6)).toThrow('from 1.4142135623730951, the least');
    expect(read(7)).not.toThrow();
  });
});

/** `guarded` as Theorems 2 and 9 suggest it: greedy's wish if that machine is safe, and the better one at the end. */
function guardedByBothTests({ objective, ticksPerUnit }, sizes) {
  const s = Number(ticksPerUnit.slow) / Number(ticksPerUnit.fast);
  const alpha = paperAlpha(objective, s);
  const hasAlpha = objective === 'max-min' || s < 2;
  const work = [0n, 0n];
  return sizes.map((size, i) => {
    const [m1, m2, p, sp] = [
      work[0] * ticksPerUnit.slow,
      work[1] * ticksPerUnit.fast,
      size * ticksPerUnit.fast,
      size * ticksPerUnit.slow,
    ];
    const value = (a, b) => (objective === 'min-max' ? (a > b ? a : b) : -(a < b ? a : b));
    const slowIsSafe = Number(m2 + p) > alpha * Number(m1 + sp) * (1 + 1e-12);
    const fastIsSafe = Number(m2 + p) <= alpha * (Number(m1) + s * Number(m2 + p)) * (1 + 1e-12);
    let slow = objective === 'min-max' ? m1 + sp < m2 + p : m1 < m2;
    if (i === sizes.length - 1) slow = value(m1 + sp, m2) < value(m1, m2 + p);
    else if (hasAlpha) slow = slow ? slowIsSafe : !fastIsSafe;
    work[slow ? 0 : 1] += size;
    return slow ? 0 : 1;
  });
}

test("guarded agrees with a model that checks the paper's condition for each machine", () => {
  const sizes = fc.array(fc.oneof(fc.bigInt(0n, 4n), fc.bigInt(0n, 1000n)), { maxLength: 30 });
  fc.assert(
    fc.property(anyModel, sizes, (model, list) => {
      expect(machinesOf(model, list, 'guarded')).toEqual(guardedByBothTests(model, list));
    }),
    { numRuns: 2000 },
  );
});

test("at the paper's ratio, reserve differs from guarded only in a last job of size 0", () => {
  const model = rulesAt('max-min', [1, 2]);
  const sizes = [2n, 2n, 1n, 5n, 1n];
  expect(machinesOf(model, sizes)).toEqual(machinesOf(model, sizes, 'guarded'));
  const idleSlow = (policy) => new PolicyRun(policy, model, [0n, 1n]).assign(0n, true);
  expect([idleSlow('reserve'), idleSlow('guarded')]).toEqual([0, 1]);
});

test.each([
  ['min-max', [1, 1]],
  ['min-max', [3, 2]],
  ['min-max', [1, 1, 1]],
  ['min-max', [1, 1, 1], 1.6],
  ['max-min', [3, 1]],
  ['max-min', [3, 1], 3],
])('`typical` is what each policy achieves on many small jobs: %s on %j', (objective, speeds, maxRatio?) => {
  const model = rulesAt(objective, speeds, maxRatio);
  const sizes = randomSizes(20_000, 100n, 'small');
  for (const policy of policiesFor(model)) {
    const achieved = scheduleValue(objective, model.speeds, replay(policy, model, sizes).work);
    const ratio = timesWorse(objective, achieved, [total(sizes), total(model.speeds)]);
    expect(ratio, policy).toBeCloseTo(profileOf(model, policy).typical, 2);
  }
});
