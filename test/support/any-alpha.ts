// A_α for any α, written from the paper with none of the product's code. A fraction is [numerator, denominator].
import fc from 'fast-check';
import { anyObjective, anySpeeds, isBelow } from './oracle.js';

const ONE = [1n, 1n];
const plus = ([a, b], [c, d]) => [a * d + c * b, b * d];
const minus = (x, [c, d]) => plus(x, [-c, d]);
const times = ([a, b], [c, d]) => [a * c, b * d];
const over = (x, [c, d]) => times(x, [d, c]);
const larger = (x, y) => (isBelow(x, y) ? y : x);

/** Two machines in either order, and an α below 1/s. Few decimal places make exact ties common. */
export const anyAlphaCase = fc
  .tuple(anyObjective, anySpeeds(2, 2), fc.constantFrom(1, 2, 6, 40))
  .chain(([objective, speeds, minPlaces]) => {
    const [slow, fast] = speeds[0] > speeds[1] ? [1, 0] : [0, 1];
    const largestAt = (places) => (10n ** BigInt(places) * speeds[slow] - 1n) / speeds[fast];
    let places = minPlaces;
    while (largestAt(places) === 0n) places++;
    return fc.bigInt(1n, largestAt(places)).map((units) => ({
      objective,
      speeds,
      slow,
      fast,
      s: [speeds[fast], speeds[slow]],
      alpha: [units, 10n ** BigInt(places)],
      setup: { objective, speeds: speeds.map(String), alpha: `${units}e-${places}` },
    }));
  });

/** Each job's machine by steps 1 and 2 of section 2. The final size is the last job. */
export function paperSteps({ s, alpha, slow, fast }, sizes) {
  let [M1, M2] = [
    [0n, 1n],
    [0n, 1n],
  ];
  return sizes.map((size, j) => {
    const p = [size, 1n];
    if (j === sizes.length - 1) return fast;
    if (isBelow(times(alpha, plus(M1, times(s, p))), plus(M2, p))) {
      M1 = plus(M1, times(s, p));
      return slow;
    }
    M2 = plus(M2, p);
    return fast;
  });
}

/** The bounds of Theorems 9 and 2, before the paper puts its own α into them. */
export function boundForAlpha({ objective, s, alpha }) {
  return objective === 'min-max'
    ? larger(over(plus(s, ONE), plus(ONE, times(s, alpha))), plus(ONE, alpha))
    : larger(over(plus(over(ONE, alpha), s), plus(s, ONE)), over(ONE, minus(ONE, times(s, alpha))));
}
