import type { Bag } from './bag.js';

/** Odd multipliers. Each pass hashes differently, so a chance survivor of one falls in the next. */
const HASH_MULTIPLIERS = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f].map((multiplier) => multiplier | 0);
const BITS_PER_SUM = 32;
const MAX_BITS = 2 ** 23;

const bitmap = new Int32Array(MAX_BITS / 32);

/**
 * Drops nearly every sum that has no partner in the other bag to bring it into [low, high], and never
 * one that has. A bitmap that fits the cache does this several times faster than sorting the bags.
 */
export function sieve(left: Bag, right: Bag, low: number, high: number): void {
  // A power of two, so that scaling is exact. The window spans at most two cells, and mostly one.
  let cellsPerUnit = 1;
  while (cellsPerUnit * (8 * (high - low) + 1) > 1) cellsPerUnit /= 2;
  HASH_MULTIPLIERS.forEach((multiplier, pass) => {
    const [marker, prober] = pass % 2 === 0 ? [left, right] : [right, left];
    const bits = Math.min(MAX_BITS, BITS_PER_SUM << (32 - Math.clz32(marker.count)));
    const shift = Math.clz32(bits) + 1;
    bitmap.fill(0, 0, bits / 32);
    markPartners(marker, low, high, cellsPerUnit, multiplier, shift);
    keepMarked(prober, cellsPerUnit, multiplier, shift);
  });
}

function markPartners(
  slab: Bag,
  low: number,
  high: number,
  scale: number,
  multiplier: number,
  shift: number,
): void {
  const { sums, count } = slab;
  for (let i = 0; i < count; i++) {
    const first = ((low - sums[i]!) * scale) | 0;
    const second = ((high - sums[i]!) * scale) | 0;
    let bit = Math.imul(first, multiplier) >>> shift;
    bitmap[bit >>> 5]! |= 1 << bit;
    if (second === first) continue;
    bit = Math.imul(second, multiplier) >>> shift;
    bitmap[bit >>> 5]! |= 1 << bit;
  }
}

function keepMarked(slab: Bag, scale: number, multiplier: number, shift: number): void {
  const { sums, rows, columns, count } = slab;
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const bit = Math.imul((sums[i]! * scale) | 0, multiplier) >>> shift;
    if ((bitmap[bit >>> 5]! & (1 << bit)) === 0) continue;
    sums[kept] = sums[i]!;
    rows[kept] = rows[i]!;
    columns[kept++] = columns[i]!;
  }
  slab.count = kept;
}
