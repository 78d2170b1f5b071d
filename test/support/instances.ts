// Lists of job sizes for testing and benchmarking the solvers. Each is the same on every run.
import { createHash } from 'node:crypto';

/** Calls `size` for j = 1, …, n. */
const list = (n: number, size: (j: bigint) => bigint): bigint[] =>
  Array.from({ length: n }, (_, i) => size(BigInt(i + 1)));

/** n pseudo-random sizes from 1 to `max`. */
export function randomSizes(n: number, max: bigint, seed: string | number): bigint[] {
  const width = Math.ceil(max.toString(16).length / 2) + 4;
  const bytes = createHash('shake128', { outputLength: n * width })
    .update(`${seed}/${n}`)
    .digest();
  return list(
    n,
    (j) => 1n + (BigInt(`0x${bytes.toString('hex', (Number(j) - 1) * width, Number(j) * width)}`) % max),
  );
}

/** Todd's instances, from Chvátal's "Hard knapsack problems". Plain branch and bound takes exponential time on them. */
export function todd(n: number): bigint[] {
  const top = BigInt(Math.floor(Math.log2(n)) + n + 1);
  return list(n, (j) => 2n ** top + 2n ** (top - j) + 1n);
}

/** Avis's instances, from the same paper: the near-equal sizes n(n + 1) + j. */
export function avis(n: number): bigint[] {
  return list(n, (j) => BigInt(n * (n + 1)) + j);
}

/** Even sizes for which half the total is odd, so that no split into equal halves exists. */
export function evenOdd(n: number): bigint[] {
  const sizes = randomSizes(n, 2n ** 39n, 'even-odd').map((size) => 2n * size);
  if (sizes.reduce((total, size) => total + size) % 4n === 0n) sizes[0]! += 2n;
  return sizes;
}

export function equal(n: number): bigint[] {
  return list(n, () => 1_000_000_007n);
}

/** Jobs of 10^12 plus up to `spread`. */
export function nearEqual(n: number, spread: bigint): bigint[] {
  return randomSizes(n, spread, 'near-equal').map((size) => 10n ** 12n + size);
}

/**
 * A list whose optimum is known to be `value`. For each machine, the work that it does in that time is cut at random
 * into `jobsPerMachine` jobs.
 */
export function planted(
  speeds: readonly bigint[],
  value: bigint,
  jobsPerMachine: number,
  seed: string | number,
): bigint[] {
  return speeds.flatMap((speed, machine) => {
    const cuts = randomSizes(jobsPerMachine - 1, value * speed, `${seed}/${machine}`).sort((a, b) =>
      Number(a - b),
    );
    return [...cuts, value * speed].map((cut, i) => cut - (cuts[i - 1] ?? 0n));
  });
}

function uniform(n: number, min: number, max: number, seed: string): bigint[] {
  return randomSizes(n, BigInt(max - min + 1), seed).map((size) => size + BigInt(min - 1));
}

/** Normally distributed sizes, from the Box–Muller transform. Draws below 1 are left out. */
function normal(n: number, mean: number, deviation: number, seed: string): bigint[] {
  const shares = randomSizes(4 * n, 2n ** 32n, seed).map((share) => Number(share) / 2 ** 32);
  const draws = Array.from({ length: 2 * n }, (_, i) => {
    const z = Math.sqrt(-2 * Math.log(shares[2 * i]!)) * Math.cos(2 * Math.PI * shares[2 * i + 1]!);
    return BigInt(Math.round(mean + deviation * z));
  });
  return draws.filter((size) => size > 0n).slice(0, n);
}

/** The seven size distributions of Lawrinenko's benchmark instances for identical machines. */
export const LAWRINENKO_CLASSES: ((n: number, seed: string) => bigint[])[] = [
  (n, seed) => uniform(n, 1, 100, seed),
  (n, seed) => uniform(n, 20, 100, seed),
  (n, seed) => uniform(n, 50, 100, seed),
  (n, seed) => uniform(n, n, 4 * n, seed),
  (n, seed) => normal(n, 100, 20, seed),
  (n, seed) => normal(n, 100, 50, seed),
  (n, seed) => normal(n, 4 * n, n, seed),
];
