import { floorDiv, min } from '../../../scheduling/integers.js';
import { tightenBothSides } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';

/**
 * Timings such as 0.30000000000000004 are round numbers plus float noise. Every subset sum then lies
 * within the total noise of a round number, however far the perfect split is from one.
 */
export function boundByRounding({ sizes, state, total }: SortedProblem): void {
  for (let grid = 10n; grid <= (sizes[0] ?? 0n); grid *= 10n) {
    const noise = noiseAround(sizes, grid);
    if (!noise) continue;
    tightenBothSides(state, total, (limit) =>
      min(limit, floorDiv(limit + noise.under, grid) * grid + noise.over),
    );
  }
}

/** How far a subset can be over or under a multiple of `grid`; null if that leaves no gaps. */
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
