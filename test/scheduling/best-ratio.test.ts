import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { randomSizes } from '../support/instances.js';
import { boundsFor, PLATEAU_END, S1, S2, S3, S4, S5 } from '../../src/scheduling/paper/bounds.js';
import { play, policyPlayer } from '../../src/scheduling/paper/games/play.js';
import { POLICIES, replay } from '../../src/scheduling/policies/index.js';
import { readMachines } from '../../src/scheduling/setup.js';
import { anyObjective, bestOfAll, R, scheduleValue, timesWorse } from '../support/oracle.js';
import { bestRatio } from './best-ratio.js';

const ONE = 10n ** 40n;
const rulesAt = (objective, speedRatio, maxRatio?) => readMachines({ objective, speedRatio, maxRatio }).model;
const atBest = (objective, s) => rulesAt(objective, s, boundsFor(rulesAt(objective, s)).best);
const guaranteeOf = (model) => POLICIES.reserve.profile(model).guarantee;
const evenly = (least, most) =>
  fc.noBias(fc.integer({ min: 0, max: 1e9 })).map((n) => least + ((most - least) * n) / 1e9);
const inTheGap = evenly(5.405, 8.242);

function valuesOn(model, sizes) {
  const { speeds } = model;
  const { work } = replay('reserve', model, sizes);
  return [scheduleValue('max-min', speeds, work), bestOfAll('max-min', speeds, sizes)];
}

test("at every s, `best` matches its formula, lies within the paper's bounds, and is accepted as maxRatio", () => {
  const nearBreakpoint = fc
    .tuple(fc.constantFrom(2, S1, PLATEAU_END, S2, S3, S4, S5), fc.integer({ min: -30, max: 30 }))
    .map(([s, steps]) => s * (1 + steps * Number.EPSILON));
  const anyS = fc.oneof(inTheGap, evenly(1, 3), evenly(1, 12), evenly(1, 1e6), nearBreakpoint);
  fc.assert(
    fc.property(anyObjective, anyS, (objective, s) => {
      const { lower, best, upper, tight } = boundsFor(rulesAt(objective, s));
      expect(best).toBeCloseTo(bestRatio(objective, s), objective === 'max-min' ? 13 : 5);
      expect([lower <= best, best <= upper, !tight || best === upper]).toEqual([true, true, true]);
      expect(guaranteeOf(rulesAt(objective, s, best))).toBe(best);
      expect(() => rulesAt(objective, s, best * (1 - Number.EPSILON))).toThrow(`from ${best}, the least`);
    }),
    { numRuns: 3000 },
  );
});

test('in the gap, best stands for the least 40-place number that meets both conditions of the proof', () => {
  fc.assert(
    fc.property(inTheGap, (s) => {
      const { maxRatio, speeds } = atBest('max-min', s);
      const [d, n] = speeds;
      const isProved = (rho) =>
        (rho - ONE) ** 3n - (rho - ONE) * ONE ** 2n >= ONE ** 3n &&
        (n + 2n * d) * rho ** 2n >= (2n * n + d) * (rho + ONE) * ONE;
      expect([isProved(maxRatio - 1n), isProved(maxRatio)]).toEqual([false, true]);
      expect(rulesAt('max-min', s, `${maxRatio}e-40`).maxRatio).toBe(maxRatio);
      expect(() => rulesAt('max-min', s, `${maxRatio - 1n}e-40`)).toThrow('the least');
      expect(guaranteeOf(rulesAt('max-min', s))).toBeCloseTo(R(s), 14);
    }),
    { numRuns: 300 },
  );
});

describe('a best ratio with more digits than a double is accepted exactly, and anything lower is refused', () => {
  // Each ratio is chosen first, and its equation is solved for s.
  const near = (hundredths) => (hundredths * ONE) / 100n + 10n ** 22n;
  const unit = 10n ** 18n;
  const solved = (rho, sOf) => [rho, sOf(rho / 10n ** 22n).map((speed) => `${speed}e-30`)];
  test.each([
    [
      'U(s)',
      'max-min',
      ...solved(near(236n), (x) => [
        2n * x * x - x * unit - unit ** 2n,
        2n * unit ** 2n + 2n * x * unit - x * x,
      ]),
    ],
    ['R(s)', 'max-min', ...solved(near(210n), (x) => [x * x - x * unit, 3n * x * unit - x * x - unit ** 2n])],
    ['1 + 1/s', 'min-max', ...solved(near(125n), (x) => [unit * unit, (x - unit) * unit])],
  ])('%s', (_, objective, rho, speeds) => {
    const read = (maxRatio) =>
      readMachines({ objective, speeds, maxRatio: `${maxRatio}e-40` }).model.maxRatio;
    expect(read(rho)).toBe(rho);
    expect(() => read(rho - 1n)).toThrow('the least');
  });
});

test('the lower ratio for two machines is not offered on three', () => {
  expect(() => readMachines({ objective: 'max-min', speeds: [7, 1, 1], maxRatio: 2.4 })).toThrow('from 9,');
});

/**
 * Bad streams have jobs that the cap only just turns away, a ridge that a climb over sizes seldom finds.
 * So each job is given as a multiple of the room under the cap, and all from 1 to 2 stand for just over 1.
 */
function crowding(model, multiples) {
  const sizes = [ONE];
  for (const multiple of multiples) {
    const [slow, fast] = replay('reserve', model, [...sizes, 0n]).work;
    const room = ((model.maxRatio - ONE) * slow) / ONE - fast;
    const isJustOver = multiple > 1 && multiple < 2;
    sizes.push(isJustOver ? room + 1n : (room * BigInt(Math.round(multiple * 1e9))) / 10n ** 9n);
  }
  return [...sizes, sizes.reduce((a, b) => (a > b ? a : b))];
}

/** A hill-climbing search for the worst such stream. Its seed is fixed, because the test needs it to reach the peak. */
function worstRatioFound(model) {
  const draws = randomSizes(20_000, 10n ** 9n, 'climb').values();
  const factor = (reach) => Math.exp(reach * (Number(draws.next().value) / 1e9 - 0.5));
  const scored = (multiples) => ({
    multiples,
    ratio: timesWorse('max-min', ...valuesOn(model, crowding(model, multiples))),
  });
  const peaks = Array.from({ length: 24 }, (_, i) => {
    let peak = scored(Array.from({ length: 3 + (i % 3) }, () => factor(3)));
    for (let step = 0; step < 150; step++) {
      const next = scored(
        peak.multiples.map((multiple, j, all) =>
          j === step % all.length ? multiple * factor(6 * 0.96 ** step) : multiple,
        ),
      );
      if (next.ratio >= peak.ratio) peak = next;
    }
    return peak.ratio;
  });
  return Math.max(...peaks);
}

describe.each([5.8, 6.6, 7, 8])('reserve at the best ratio for s = %s', (s) => {
  const model = atBest('max-min', s);
  const best = bestRatio('max-min', s);

  test('is forced to it by the game', () => {
    const sizes = play(model, policyPlayer('reserve', model)).turns.map(({ size }) => size);
    expect(timesWorse('max-min', ...valuesOn(model, sizes))).toBeCloseTo(best, 9);
  });

  test('is driven within 1e-3 of it by a hill-climbing search, and beyond it only if the cap is too low', () => {
    expect(worstRatioFound(model)).toSatisfy((found) => found <= best * (1 + 1e-14) && found > best - 1e-3);
    expect(worstRatioFound({ ...model, maxRatio: model.maxRatio - ONE / 200n })).toBeGreaterThan(best);
  });
});

test('no stream exceeds a maxRatio from the best up to the default, in exact arithmetic', () => {
  const multiples = fc.array(fc.oneof(fc.constantFrom(1, 1.5), evenly(0, 1), evenly(2, 30)), {
    maxLength: 6,
  });
  const places = fc.oneof(fc.constant(0), evenly(0, 0.99));
  fc.assert(
    fc.property(inTheGap, places, multiples, (s, place, list) => {
      const { best, upper } = boundsFor(rulesAt('max-min', s));
      const model = rulesAt('max-min', s, best + place * (upper - best));
      const [[work, speed], [bestWork, bestSpeed]] = valuesOn(model, crowding(model, list));
      expect(bestWork * speed * ONE).toBeLessThanOrEqual(model.maxRatio * work * bestSpeed);
    }),
    { numRuns: 2000 },
  );
});
