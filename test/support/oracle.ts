// Expected values, worked out with none of the product's code. A speed ratio is [n, d] for s = n/d.
import fc from 'fast-check';

export const total = (sizes) => sizes.reduce((a, b) => a + b, 0n);

/** Two machines, the slow one first, both as indices and in the paper's terms. */
export const modelOf = (objective, [n, d]) => ({
  objective,
  speeds: [d, n],
  ranking: [1, 0],
  maxRatio: null,
  alpha: null,
  ticksPerUnit: { slow: n, fast: d },
});

/** The objective value, times d, of putting `slowWork` of `whole` on the slow machine. */
export function valueAt({ objective, ticksPerUnit }, whole, slowWork) {
  const [m1, m2] = [slowWork * ticksPerUnit.slow, (whole - slowWork) * ticksPerUnit.fast];
  return m1 > m2 === (objective === 'min-max') ? m1 : m2;
}

export const atLeastAsGood = ({ objective }, a, b) => (objective === 'min-max' ? a <= b : a >= b);

/** The best value over every reachable sum: brute force, and a plain dynamic program for small totals. */
export function bruteForce(model, sizes) {
  const sums = new Set([0n]);
  for (const size of sizes) for (const sum of Array.from(sums)) sums.add(sum + size);
  const whole = total(sizes);
  return [...sums]
    .map((sum) => valueAt(model, whole, sum))
    .reduce((a, b) => (atLeastAsGood(model, a, b) ? a : b));
}

/** R(s) and R′(s) as the paper's introduction prints them. */
export const R = (s) => (3 * s + 1 + Math.sqrt(5 * s * s + 2 * s + 1)) / (2 * s + 2);
export const Rprime = (s) => (s - 1 + Math.sqrt(5 * s * s + 2 * s + 1)) / (2 * s);

export function paperAlpha(objective, s) {
  return (Math.sqrt(5 * s * s + 2 * s + 1) - (s + 1)) / (objective === 'max-min' ? 2 * s * s : 2 * s);
}

export function paperUpper(objective, s) {
  if (objective === 'max-min') return R(s);
  return s < 2 ? Rprime(s) : 1 + 1 / s;
}

/** Tables 1 and 2, with the paper's closed forms and printed breakpoints. */
export function paperLower(objective, s) {
  if (objective === 'max-min') {
    if (s <= 5.40431 || s >= 8.24264) return R(s);
    if (s < 7.159191247) return 2.324718;
    const root = Math.sqrt(12 * s + 81 * s * s) / 18;
    return Math.cbrt(1 / 27 + s / 2 + root) + Math.cbrt(1 / 27 + s / 2 - root) + 1 / 3;
  }
  if (s >= 1 + Math.sqrt(3)) return 1 + 1 / s;
  if (s >= 2) return 1 + (2 * s) / (2 + 2 * s + s * s);
  return s >= 1.46557 ? 1 + s / (s * s + 1) : Rprime(s);
}

export const anyObjective = fc.constantFrom('min-max', 'max-min');

export const anyModel = fc
  .tuple(
    anyObjective,
    fc.oneof(
      fc.constantFrom([1n, 1n], [3n, 2n], [2n, 1n], [3n, 1n], [15n, 1n], [21n, 19n], [28n, 5n], [1000n, 1n]),
      fc.bigInt(1000n, 2000n).map((n) => [n, 1000n]),
      fc.bigInt(1000n, 12_000n).map((n) => [n, 1000n]),
    ),
  )
  .map(([objective, ratio]) => modelOf(objective, ratio));

/** Lists with totals on both sides of 2^53 and 2^64, and the shapes that trip solvers. */
export function anySizes(maxLength, minLength = 0) {
  const listOf = (size) => fc.array(size, { minLength, maxLength, size: 'max' });
  const uniform = (bits) => fc.noBias(fc.bigInt(0n, 2n ** BigInt(bits)));
  return fc.constantFrom(3, 10, 30, 49, 51, 53, 60, 62, 64, 130).chain((bits) =>
    fc.oneof(
      listOf(uniform(bits)),
      listOf(uniform(4).map((little) => 2n ** BigInt(bits) + little)),
      listOf(fc.oneof(fc.constant(0n), uniform(bits), uniform(5))),
      fc.array(uniform(bits), { minLength: 1, maxLength: 3 }).chain((few) => listOf(fc.constantFrom(...few))),
      listOf(uniform(bits)).map((sizes) => sizes.map((size, i) => (i === 0 ? size + total(sizes) : size))),
    ),
  );
}

// Any number of machines. A load or a value is [work, speed].

export const isBelow = ([w, v], [x, u]) => w * u < x * v;
export const sameValue = (a, b) => !isBelow(a, b) && !isBelow(b, a);

export function scheduleValue(objective, speeds, work) {
  const loads = work.map((amount, i) => [amount, speeds[i]]);
  return loads.reduce((a, b) => (isBelow(a, b) === (objective === 'min-max') ? b : a));
}

export const workOf = (speeds, sizes, assignment) =>
  speeds.map((_, machine) => total(sizes.filter((_, job) => assignment[job] === machine)));

/** The best value of all m^n schedules. */
export function bestOfAll(objective, speeds, sizes, work = speeds.map(() => 0n)) {
  if (sizes.length === 0) return scheduleValue(objective, speeds, work);
  return work
    .map((amount, i) => bestOfAll(objective, speeds, sizes.slice(1), work.with(i, amount + sizes[0])))
    .reduce((a, b) => (isBelow(a, b) === (objective === 'min-max') ? a : b));
}

/** How many times worse a value is than the best one. */
export function timesWorse(objective, [w, v], [x, u]) {
  if (w * u === x * v) return 1;
  return objective === 'min-max' ? Number(w * u) / Number(x * v) : Number(x * v) / Number(w * u);
}

export const anySpeeds = (minLength, maxLength) =>
  fc
    .constantFrom(1n, 4n, 20n, 1000n)
    .chain((top) => fc.array(fc.noBias(fc.bigInt(1n, top)), { minLength, maxLength }));
