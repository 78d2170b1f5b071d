// A bound for sizes that are round numbers plus a little noise, such as the timing 0.30000000000000004.
//
// If every size is close to a multiple of some power of ten, the grid, then every subset sum is within the total
// noise of such a multiple, and the sums in between cannot occur. For example, the sizes 2001, 2999 and 4001 give
// only sums from 1 below to 2 above a multiple of 1000, so no schedule comes near the perfect split of 4500.5.
import { floorDiv, min } from '../../../scheduling/integers.js';
import { tightenBothSides } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';

export function boundByRounding({ sizes, state, total }: SortedProblem): void {
  for (let grid = 10n; grid <= (sizes[0] ?? 0n); grid *= 10n) {
    const noise = noiseAround(sizes, grid);
    if (!noise) continue;
    tightenBothSides(state, total, (limit) =>
      min(limit, floorDiv(limit + noise.under, grid) * grid + noise.over),
    );
  }
}

/** How far a subset sum can be over or under a multiple of `grid`. Null if the noise is too large to rule out a sum. */
function noiseAround(sizes: readonly bigint[], grid: bigint): { over: bigint; under: bigint } | null {
  let over = 0n;
  let under = 0n;
  for (const size of sizes) {
    const remainder = size % grid;
    if (2n * remainder <= grid) over += remainder;
    else under += grid - remainder;
    if (over + under >= grid) return null;
  }
  return { over, under };
}
