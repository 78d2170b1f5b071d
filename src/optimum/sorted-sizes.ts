// Prepares job sizes for the solvers: sorts them, divides out their common divisor, and keeps prefix sums. It also
// has the helpers for bounds that rest on divisibility.
import { bitLength, gcd, max, sum } from '../scheduling/integers.js';

/**
 * The longest list, in jobs, whose prefix sums are kept in a plain array. A typed array takes a quarter of the
 * memory, but each read from it allocates a bigint. Raising this trades memory for speed.
 */
const MAX_UNPACKED_SUMS = 1000;
/** How many samples `likelyDivisors` takes. Raising it misses fewer divisors, but needs a longer list. */
const SAMPLE_COUNT = 4;
/** Sizes in each sample. Raising it gives fewer chance divisors, but more samples that include an exception. */
const SAMPLE_SIZE = 6;

/** Positive sizes, largest first, divided by their greatest common divisor (gcd). */
export class SortedSizes {
  /** The gcd that was divided out: an original size is `unit` times its entry in `sizes`. */
  readonly unit: bigint;
  readonly sizes: readonly bigint[];
  readonly count: number;
  readonly total: bigint;
  readonly #prefixSums: bigint[] | BigUint64Array;

  constructor(descending: readonly bigint[]) {
    const unit = (this.unit = max(1n, commonDivisor(descending)));
    this.sizes = unit > 1n ? descending.map((size) => size / unit) : descending;
    this.count = descending.length;
    this.total = sum(this.sizes);
    const packed = this.count > MAX_UNPACKED_SUMS && this.total < 2n ** 64n;
    this.#prefixSums = packed ? new BigUint64Array(this.count) : [];
    let running = 0n;
    this.sizes.forEach((size, i) => (this.#prefixSums[i] = running += size));
  }

  sumOfLargest(k: number): bigint {
    return k === 0 ? 0n : this.#prefixSums[k - 1]!;
  }

  sumOfSmallest(k: number): bigint {
    return this.total - this.sumOfLargest(this.count - k);
  }
}

/**
 * Guesses divisors above 1 that all but a few sizes share, by taking the gcd of a few evenly spaced samples. The
 * caller must check each guess. A list too short to fill the samples gives no guesses.
 */
export function likelyDivisors(sizes: readonly bigint[]): Set<bigint> {
  const divisors = new Set<bigint>();
  const stride = Math.floor(sizes.length / (SAMPLE_COUNT * SAMPLE_SIZE));
  for (let sample = 0; sample < SAMPLE_COUNT && stride > 0; sample++) {
    const picked = Array.from(
      { length: SAMPLE_SIZE },
      (_, i) => sizes[(i * SAMPLE_COUNT + sample) * stride]!,
    );
    divisors.add(commonDivisor(picked));
  }
  divisors.delete(1n);
  return divisors;
}

function commonDivisor(values: readonly bigint[]): bigint {
  let divisor = 0n;
  for (const value of values) {
    if (divisor === 0n || value % divisor !== 0n) divisor = gcd(divisor, value);
    if (divisor === 1n) break;
  }
  return divisor;
}

/**
 * Returns the indices of the positive sizes, largest size first.
 *
 * Sorting bigints with a comparator is slow. So each size's leading bits and its index are packed into one double,
 * and the native sort of Float64Array does most of the work. Only sizes with equal leading bits are compared in full.
 */
export function descendingOrder(sizes: readonly bigint[]): Uint32Array {
  const indexBits = 32 - Math.clz32(sizes.length);
  const indexRange = 1 << indexBits;
  const shift = BigInt(Math.max(0, bitLength(sizes.reduce(max, 0n)) - (53 - indexBits)));

  const allKeys = new Float64Array(sizes.length);
  let count = 0;
  sizes.forEach((size, index) => {
    if (size > 0n) allKeys[count++] = Number(size >> shift) * indexRange + index;
  });
  const keys = allKeys.subarray(0, count).sort().reverse();

  const order = new Uint32Array(count);
  const leadingBits = (i: number): number => Math.floor(keys[i]! / indexRange);
  for (let i = 0; i < count; i++) order[i] = keys[i]! - leadingBits(i) * indexRange;
  if (shift === 0n) return order;

  // Low bits were dropped, so sort each run of equal leading bits by the full sizes.
  const largerFirst = (a: number, b: number): number =>
    sizes[a]! > sizes[b]! ? -1 : +(sizes[a]! < sizes[b]!);
  for (let start = 0, end = 1; end <= count; end++) {
    if (end < count && leadingBits(end) === leadingBits(start)) continue;
    if (end - start > 1) order.subarray(start, end).sort(largerFirst);
    start = end;
  }
  return order;
}

/**
 * Given the remainders modulo `divisor` that the subsets of some sizes can have, returns the remainders that are
 * possible once `size` is added to those sizes.
 */
export function residuesWith(residues: readonly bigint[], size: bigint, divisor: bigint): bigint[] {
  return [...new Set(residues.flatMap((residue) => [residue, (residue + size) % divisor]))];
}
