import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { guaranteeOf, policiesFor, replay } from '../../src/scheduling/policies/index.js';
import { emptyTally, OnlineScheduler } from '../../src/scheduling/online-scheduler.js';
import {
  anyModel,
  anySizes,
  bruteForce,
  paperAlpha,
  paperLower,
  paperUpper,
  modelOf,
  total,
  valueAt,
} from '../support/oracle.js';

const speedRatio = ({ ticksPerUnit }) => Number(ticksPerUnit.slow) / Number(ticksPerUnit.fast);
const largestLast = (sizes) => [...sizes, sizes.reduce((a, b) => (a > b ? a : b), 0n)];
const smallSizes = fc.array(fc.bigInt(0n, 1000n), { maxLength: 40 });

const sidesOf = (policy, model, sizes) =>
  Array.from(replay(policy, model, sizes).assignment, (machine) => ['slow', 'fast'][machine]);

function worstRatio(policy, objective, s) {
  if (policy === 'fast-only') return 1 + 1 / s;
  if (policy === 'reserve' && objective === 'min-max') return paperLower(objective, s);
  if (policy !== 'greedy') return paperUpper(objective, s);
  return objective === 'max-min' ? s + 1 : Math.min(1 + 1 / s, 1 + s / (s + 1));
}

/** The loads before each job that is not last, in doubles. */
function* steps(policy, model, sizes) {
  const s = speedRatio(model);
  const sides = sidesOf(policy, model, [...sizes, 0n]);
  let [m1, m2] = [0, 0];
  for (const [i, p] of sizes.map(Number).entries()) {
    yield { m1, m2, p, s, side: sides[i], alpha: paperAlpha(model.objective, s) };
    if (sides[i] === 'slow') m1 += s * p;
    else m2 += p;
  }
}

const withAlpha = anyModel.filter((model) => model.objective === 'max-min' || speedRatio(model) < 2);

describe('alpha', () => {
  test('follows step 2 of the paper', () => {
    fc.assert(
      fc.property(withAlpha, smallSizes, (model, sizes) => {
        for (const { m1, m2, p, s, side, alpha } of steps('alpha', model, sizes)) {
          const margin = m2 + p - alpha * (m1 + s * p);
          expect(side).toBe(margin > 1e-9 ? 'slow' : 'fast');
        }
      }),
    );
  });

  test('sends an exact tie to the fast machine, and the least excess to the slow one', () => {
    // α = 1/4, so after 6 and 2 a job of 2 has 2 + 2 = (12 + 4)/4.
    const model = modelOf('max-min', [2n, 1n]);
    const unit = 10n ** 40n;
    const third = (size) => sidesOf('alpha', model, [6n * unit, 2n * unit, size, 0n])[2];
    expect(third(2n * unit)).toBe('fast');
    expect(third(2n * unit + 1n)).toBe('slow');
  });

  test('uses only the fast machine for min-max from s = 2', () => {
    expect(sidesOf('alpha', modelOf('min-max', [2n, 1n]), [5n, 1n, 9n])).toEqual(['fast', 'fast', 'fast']);
    expect(sidesOf('alpha', modelOf('min-max', [1999n, 1000n]), [5n, 9n])).toEqual(['slow', 'fast']);
  });
});

describe('guarded', () => {
  test('keeps both safety conditions at every step', () => {
    fc.assert(
      fc.property(withAlpha, smallSizes, (model, sizes) => {
        for (const { m1, m2, p, s, side, alpha } of steps('guarded', model, sizes)) {
          const beta = alpha / (1 - s * alpha);
          if (side === 'fast') expect(m2 + p).toBeLessThanOrEqual(beta * m1 * (1 + 1e-9));
          else expect(m2 + p).toBeGreaterThan(alpha * (m1 + s * p));
        }
      }),
    );
  });

  test('follows greedy where both machines are safe', () => {
    // s = 1: α = 0.414 and β = 0.707. The third job has 600 > α·1300, and 600 ≤ β·1000.
    const model = modelOf('min-max', [1n, 1n]);
    expect(sidesOf('guarded', model, [1000n, 300n, 300n, 0n]).slice(0, 3)).toEqual(['slow', 'fast', 'fast']);
    expect(sidesOf('alpha', model, [1000n, 300n, 300n, 0n]).slice(0, 3)).toEqual(['slow', 'fast', 'slow']);
  });
});

test('greedy sends ties to the fast machine', () => {
  expect(sidesOf('greedy', modelOf('min-max', [2n, 1n]), [1n, 1n, 1n])).toEqual(['fast', 'fast', 'slow']);
  expect(sidesOf('greedy', modelOf('max-min', [2n, 1n]), [2n, 1n, 1n])).toEqual(['fast', 'slow', 'fast']);
});

test.each([true, false])('no policy exceeds its guarantee (promise kept: %s)', (kept) => {
  fc.assert(
    fc.property(anyModel, anySizes(9, 1), (model, list) => {
      const sizes = kept ? largestLast(list) : list;
      const best = bruteForce(model, sizes);
      for (const policy of policiesFor(model)) {
        const guarantee = guaranteeOf(policy, model, kept);
        if (guarantee === null && !kept) continue;
        expect(guarantee).toBeCloseTo(worstRatio(policy, model.objective, speedRatio(model)), 10);
        const achieved = valueAt(model, total(sizes), replay(policy, model, sizes).work[0]);
        const [worse, better] = model.objective === 'min-max' ? [achieved, best] : [best, achieved];
        expect(Number(worse)).toBeLessThanOrEqual(Number(better) * guarantee * (1 + 1e-15));
      }
    }),
    { numRuns: 1500 },
  );
});

test("a tally's record of the other policies equals their own replays", () => {
  fc.assert(
    fc.property(anyModel, anySizes(30, 1), (model, sizes) => {
      let tally = emptyTally(model);
      for (const [i, size] of sizes.entries()) {
        const running = new OnlineScheduler('guarded', { model }, tally);
        running.assign({ size, last: i === sizes.length - 1 });
        tally = running.tally();
      }
      const replayed = policiesFor(model).map((name) => [name, replay(name, model, sizes).work]);
      expect(tally.workByPolicy).toEqual(replayed);
    }),
  );
});
