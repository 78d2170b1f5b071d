// Expected values and random inputs for the tests of the many-machine solver. Nothing here uses the solver's code.
import fc from 'fast-check';
import { expect } from 'vitest';
import { modelFor } from '../../../src/scheduling/model.js';
import { anyObjective, anySizes, anySpeeds, isBelow, scheduleValue, workOf } from '../../support/oracle.js';

export const isBetter = (objective, a, b) => (objective === 'min-max' ? isBelow(a, b) : isBelow(b, a));

/**
 * The optimal value as [work, speed], by brute force. `best[jobs]` is the best value for a subset of the jobs on the
 * machines so far, and each further machine tries every part of that subset.
 */
export function optimumOf({ objective, speeds }, sizes) {
  const sums = sizes.reduce((known, size) => known.concat(known.map((sum) => sum + size)), [0n]);
  let best = sums.map((sum) => [sum, speeds[0]]);
  for (const speed of speeds.slice(1)) {
    best = best.map((_, jobs) => {
      let winner = null;
      for (let taken = jobs; ; taken = (taken - 1) & jobs) {
        const [own, others] = [[sums[taken], speed], best[jobs ^ taken]];
        const value = isBetter(objective, own, others) ? others : own;
        if (!winner || isBetter(objective, value, winner)) winner = value;
        if (taken === 0) return winner;
      }
    });
  }
  return best.at(-1);
}

/**
 * Checks that the schedule is valid, and that the optimum lies between its value and the bound. Returns whether the
 * two are equal, which proves the schedule optimal.
 */
export function expectBracketsOptimum({ objective, speeds }, sizes, { work, bound, assignment }, optimum) {
  expect(assignment).toHaveLength(sizes.length);
  expect(assignment.every((machine) => machine < speeds.length)).toBe(true);
  expect(work).toEqual(workOf(speeds, sizes, assignment));
  const [value, limit] = [work, bound].map((amounts) => scheduleValue(objective, speeds, amounts));
  expect(isBetter(objective, optimum, limit), 'the bound excludes the optimum').toBe(false);
  expect(isBetter(objective, value, optimum), 'the schedule beats the optimum').toBe(false);
  return !isBetter(objective, limit, value);
}

const speedsFrom = (speed, maxMachines) => fc.array(speed, { minLength: 3, maxLength: maxMachines });

export const anyManyModel = (maxMachines) =>
  fc
    .tuple(
      anyObjective,
      fc.oneof(
        { weight: 3, arbitrary: anySpeeds(3, maxMachines) },
        { weight: 1, arbitrary: speedsFrom(fc.constantFrom(3n, 70n), maxMachines) },
        // These speeds differ, but all round to the same double.
        { weight: 1, arbitrary: speedsFrom(fc.bigInt(10n ** 57n, 10n ** 57n + 9n), maxMachines) },
      ),
    )
    .map(([objective, speeds]) => modelFor(objective, speeds));

/** Any sizes, mixed with lists of similar sizes, and lists of round sizes with noise below a double's precision. */
export function anyManySizes(maxLength) {
  const listOf = (size) => fc.array(fc.noBias(size), { minLength: 5, maxLength, size: 'max' });
  const noisy = fc
    .tuple(fc.bigInt(1n, 9n), fc.bigInt(-9n, 9n))
    .map(([round, off]) => round * 10n ** 21n + off);
  return fc.oneof(
    { weight: 3, arbitrary: anySizes(maxLength) },
    { weight: 1, arbitrary: listOf(fc.bigInt(20n, 50n)) },
    { weight: 1, arbitrary: listOf(noisy) },
  );
}

/** The textbook longest-first rule. Each job goes where it would 'end' first or 'start' first, as `goesBy` says. */
export function longestFirstBy(goesBy, { speeds, ranking }, sizes) {
  const work = speeds.map(() => 0n);
  for (const size of sizes.toSorted((a, b) => Number(b - a))) {
    const time = (machine) => [work[machine] + (goesBy === 'end' ? size : 0n), speeds[machine]];
    work[ranking.reduce((a, b) => (isBelow(time(b), time(a)) ? b : a))] += size;
  }
  return work;
}
