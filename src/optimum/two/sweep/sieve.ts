// A Bloom-filter semi-join for the meet-in-the-middle search (sweep.ts). Given the sums of a left and a right slab,
// it drops nearly every sum that has no partner, that is, no sum on the other side that brings the total into the
// window [low, high]. It never drops a sum that has a partner. Few sums survive, so sorting only those is several
// times faster than sorting both slabs.
//
// The number line is divided into cells that are much wider than the window. A sum x needs a partner in
// [low − x, high − x], which touches one cell or at most two. In each pass, one side hashes the cells that it needs
// into a bitmap, and the other side keeps only the sums whose cell is marked. Then the sides swap roles.
import type { Slab } from './slab.js';

/** One odd multiplier for each pass, so that a sum that survives one pass by a hash collision is dropped in another. */
const HASH_MULTIPLIERS = [0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f].map((multiplier) => multiplier | 0);
/**
 * Bits of the bitmap for each marking sum, before rounding up. Raising it gives fewer collisions and more cache
 * misses.
 */
const BITS_PER_SUM = 32;
/** The largest bitmap, in bits (1 MB). If it is raised, the bitmap may not fit the processor's cache. */
const MAX_BITS = 2 ** 23;

const bitmap = new Int32Array(MAX_BITS / 32);

/** Filters both slabs in place. */
export function sieve(left: Slab, right: Slab, low: number, high: number): void {
  // A cell is at least eight times as wide as the window. Its width is a power of two, so that scaling is exact.
  let cellsPerUnit = 1;
  while (cellsPerUnit * (8 * (high - low) + 1) > 1) cellsPerUnit /= 2;
  HASH_MULTIPLIERS.forEach((multiplier, pass) => {
    const [marker, prober] = pass % 2 === 0 ? [left, right] : [right, left];
    const bits = Math.min(MAX_BITS, BITS_PER_SUM << (32 - Math.clz32(marker.count)));
    // Multiplicative hashing: the top log₂(bits) bits of cell × multiplier index the bitmap.
    const shift = Math.clz32(bits) + 1;
    bitmap.fill(0, 0, bits / 32);
    markPartners(marker, low, high, cellsPerUnit, multiplier, shift);
    keepMarked(prober, cellsPerUnit, multiplier, shift);
  });
}

/** Marks the cells in which a partner of any sum in `slab` would lie. */
function markPartners(
  slab: Slab,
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

/** Keeps only the sums whose cell is marked. */
function keepMarked(slab: Slab, scale: number, multiplier: number, shift: number): void {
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
