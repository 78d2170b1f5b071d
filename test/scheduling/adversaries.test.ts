import { describe, expect, test } from 'vitest';
import { clockBudget } from '../../src/optimum/budget.js';
import { solve } from '../../src/optimum/solve.js';
import { boundsFor, PLATEAU_END, S1, S2, S3, S4, S5 } from '../../src/scheduling/paper/bounds.js';
import { exactSize } from '../../src/scheduling/paper/games/game.js';
import { gameFor, play, policyPlayer } from '../../src/scheduling/paper/games/play.js';
import { twoMachines } from '../../src/scheduling/paper/two-machines.js';
import { readMachines } from '../../src/scheduling/setup.js';
import { bruteForce, paperAlpha, paperLower, paperUpper, total, valueAt } from '../support/oracle.js';
import { bestRatio } from './best-ratio.js';

const around = (s) =>
  [-1e-2, -2e-3, -3e-4, -1e-4, -1e-9, 0, 1e-9, 1e-4, 3e-4, 1e-2].map((offset) => s + offset);
const speedRatios = {
  'max-min': [
    1.2,
    1.5,
    1.9,
    3,
    4.83,
    6,
    6.6,
    7.7,
    10,
    15,
    1e6,
    ...[1, 2, 5.40431, 6.01058, 7.159191247, 8.24264].flatMap(around),
  ],
  'min-max': [
    1.2,
    1.35,
    1.6,
    1.75,
    1.95,
    2.4,
    3,
    50,
    1e6,
    ...[1, 1.46557, 1.8832, 2, 2.7320508].flatMap(around),
  ],
};
const cases = Object.entries(speedRatios).flatMap(([objective, list]) =>
  list.filter((s) => s >= 1).map((s) => [objective, s]),
);

function rulesAt(objective, speedRatio) {
  const { model } = readMachines({ objective, speedRatio });
  return { ...model, ...twoMachines(model) };
}

/** The value of a real schedule, so the ratio against it never overstates what was forced. */
function bestValue(model, sizes, whole) {
  if (sizes.length <= 8) return bruteForce(model, sizes);
  const lastJob = sizes.at(-1);
  const lastAlone = valueAt(model, whole, whole - lastJob);
  const dominates =
    lastJob * model.ticksPerUnit.fast * 1001n >= (whole - lastJob) * model.ticksPerUnit.slow * 1000n;
  if (dominates) return lastAlone;
  const { assignment } = solve(model, sizes, clockBudget(30));
  return valueAt(model, whole, total(sizes.filter((_, i) => assignment[i] === 0)));
}

function ratio({ objective }, achieved, best) {
  return objective === 'min-max' ? Number(achieved) / Number(best) : Number(best) / Number(achieved);
}

/** The least ratio that any sequence of answers can get away with. */
function walkEveryBranch(model) {
  let least = Infinity;
  const sizes = [];
  const open = [{ game: gameFor(model).game, depth: 0, slowWork: 0n, before: 0n, largest: 0n }];
  while (open.length > 0) {
    const { game, depth, slowWork, before, largest } = open.pop();
    const size = exactSize(game, largest);
    const whole = before + size;
    sizes.length = depth;
    sizes.push(size);
    if (game.next) {
      const child = { depth: depth + 1, before: whole, largest: size > largest ? size : largest };
      const children = [
        { ...child, game: game.next.slow(), slowWork: slowWork + size },
        { ...child, game: game.next.fast(), slowWork },
      ];
      // Leaves first, so that a long run's sizes are never dropped and listed again.
      open.push(...children.sort((a, b) => Number(!a.game.next) - Number(!b.game.next)));
      continue;
    }
    // The game's own last job is the largest, not just its rounded form.
    expect(game.size * (1 + 1e-9)).toBeGreaterThanOrEqual(Number(largest) / 1e40);
    expect(size >= largest).toBe(true);
    const best = bestValue(model, sizes, whole);
    for (const work of [slowWork, slowWork + size]) {
      least = Math.min(least, ratio(model, valueAt(model, whole, work), best));
    }
  }
  return least;
}

describe.each(cases)('%s at s = %s', (objective, s) => {
  const model = rulesAt(objective, s);
  const lower = paperLower(objective, s);
  const best = bestRatio(objective, s);

  test('the bounds are those of the table, and every branch of the game forces the best ratio', () => {
    const bounds = boundsFor(model);
    expect(bounds.lower).toBeCloseTo(lower, 5);
    expect(bounds.upper).toBeCloseTo(paperUpper(objective, s), 12);
    if (bounds.alpha !== null) expect(bounds.alpha / paperAlpha(objective, s)).toBeCloseTo(1, 12);
    if (bounds.tight) expect(bounds.lower).toBe(bounds.upper);
    else expect(lower).toBeLessThan(bounds.upper + 1e-5);

    const forced = walkEveryBranch(model);
    expect(forced).toBeGreaterThan(best - 1e-3);
    expect(forced).toBeLessThan(bounds.best + 1e-9);
  });

  test.each(['alpha', 'guarded'])(
    '%s is forced to the best possible ratio, and never beyond its own guarantee',
    (policy) => {
      const { turns, work } = play(model, policyPlayer(policy, model));
      const sizes = turns.map(({ size }) => size);
      const whole = total(sizes);
      const forced = ratio(model, valueAt(model, whole, work[0]), bestValue(model, sizes, whole));
      expect(forced).toBeGreaterThan(best - 1e-3);
      expect(forced).toBeLessThan(paperUpper(objective, s) + 1e-9);
    },
  );
});

test('from the end of the plateau to near s₃, every branch forces U(s) to nine places', () => {
  for (let s = 6.011; s < 8.2424; s += 0.0097) {
    expect(walkEveryBranch(rulesAt('max-min', s)), `${s}`).toBeCloseTo(bestRatio('max-min', s), 9);
  }
});

test("the breakpoints equal the paper's closed forms", () => {
  const cardano = (a, b) => Math.cbrt(a + b) + Math.cbrt(a - b);
  expect(S1).toBeCloseTo(5 / 3 + cardano(367 / 54, (5 * Math.sqrt(69)) / 18), 12);
  expect(PLATEAU_END).toBeCloseTo(6.01058, 5);
  expect(S2).toBeCloseTo(7.159191247, 8);
  expect(S3).toBeCloseTo(8.24264, 5);
  expect(S4).toBeCloseTo(cardano(116, 12 * Math.sqrt(93)) / 6 + 1 / 3, 12);
  expect(S5).toBeCloseTo(2.7320508, 7);
});
