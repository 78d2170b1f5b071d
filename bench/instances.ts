import { createHash } from 'node:crypto';

const list = (n: number, size: (j: bigint) => bigint): bigint[] =>
  Array.from({ length: n }, (_, i) => size(BigInt(i + 1)));

/** Reproducible sizes from 1 to `most`. */
export function randomSizes(n: number, most: bigint, seed: string | number): bigint[] {
  const width = Math.ceil(most.toString(16).length / 2) + 4;
  const bytes = createHash('shake128', { outputLength: n * width })
    .update(`${seed}/${n}`)
    .digest();
  return list(
    n,
    (j) => 1n + (BigInt(`0x${bytes.toString('hex', (Number(j) - 1) * width, Number(j) * width)}`) % most),
  );
}

export function todd(n: number): bigint[] {
  const top = BigInt(Math.floor(Math.log2(n)) + n + 1);
  return list(n, (j) => 2n ** top + 2n ** (top - j) + 1n);
}

export function avis(n: number): bigint[] {
  return list(n, (j) => BigInt(n * (n + 1)) + j);
}

/** Even sizes whose half total is odd. */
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

/** Cuts `value` times each machine's speed into `each` jobs at random, so that `value` is the optimum. */
export function planted(
  speeds: readonly bigint[],
  value: bigint,
  each: number,
  seed: string | number,
): bigint[] {
  return speeds.flatMap((speed, machine) => {
    const cuts = randomSizes(each - 1, value * speed, `${seed}/${machine}`).sort((a, b) => Number(a - b));
    return [...cuts, value * speed].map((cut, i) => cut - (cuts[i - 1] ?? 0n));
  });
}
