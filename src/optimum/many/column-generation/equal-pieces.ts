import { ceilDiv, max } from '../../../scheduling/integers.js';
import type { SearchState } from '../search-state.js';

/** Of the largest demand. Finer grains give a closer bound, but longer fillings. */
const PIECES_PER_DEMAND = 3000n;

/**
 * A simpler list that meets any demands that the jobs meet: the `kept` largest, and equal grains for the
 * others. Each machine's small jobs round up to whole grains, which takes less than one more grain for each.
 */
export function withSmallJobsAsPieces({ model, jobs, bound, meter }: SearchState, kept: number): bigint[] {
  const machines = BigInt(model.speeds.length);
  const smallTotal = jobs.total - jobs.sumOfLargest(kept);
  const pieceSize = max(1n, bound[0]! / PIECES_PER_DEMAND);
  const pieceCount = Number(ceilDiv(smallTotal, pieceSize) + machines - 1n);
  meter.spend(100 * (kept + pieceCount));
  const sizes = [...jobs.sizes.slice(0, kept), ...Array.from({ length: pieceCount }, () => pieceSize)];
  return sizes.sort((a, b) => (a > b ? -1 : +(a < b)));
}
