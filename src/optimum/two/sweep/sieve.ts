import type { Bag } from './bag.js';

/** Odd multipliers. Each pass hashes differently, so a chance survivor of one falls in the next. */
const SALTS = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f].map((salt) => salt | 0);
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
  SALTS.forEach((salt, pass) => {
    const [marker, prober] = pass % 2 === 0 ? [left, right] : [right, left];
    const bits = Math.min(MAX_BITS, BITS_PER_SUM << (32 - Math.clz32(marker.count)));
    const shift = Math.clz32(bits) + 1;
    bitmap.fill(0, 0, bits / 32);
    markPartners(marker, low, high, cellsPerUnit, salt, shift);
    keepMarked(prober, cellsPerUnit, salt, shift);
  });
}

function markPartners(bag: Bag, low: number, high: number, scale: number, salt: number, shift: number): void {
  const { sums, count } = bag;
  for (let i = 0; i < count; i++) {
    const first = ((low - sums[i]!) * scale) | 0;
    const second = ((high - sums[i]!) * scale) | 0;
    let bit = Math.imul(first, salt) >>> shift;
    bitmap[bit >>> 5]! |= 1 << bit;
    if (second === first) continue;
    bit = Math.imul(second, salt) >>> shift;
    bitmap[bit >>> 5]! |= 1 << bit;
  }
}

function keepMarked(bag: Bag, scale: number, salt: number, shift: number): void {
  const { sums, rows, columns, count } = bag;
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const bit = Math.imul((sums[i]! * scale) | 0, salt) >>> shift;
    if ((bitmap[bit >>> 5]! & (1 << bit)) === 0) continue;
    sums[kept] = sums[i]!;
    rows[kept] = rows[i]!;
    columns[kept++] = columns[i]!;
  }
  bag.count = kept;
}
