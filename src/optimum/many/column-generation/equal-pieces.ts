// Simplifies a max-min list that has too many jobs for the linear program. The largest jobs are kept, and all the
// others are replaced by pieces of one size, which take only one row of the program.
//
// The new list can meet any demands that the real jobs can meet, so a bound that is proved for it holds for them too.
// To see why, take a real schedule and round each machine's total of small jobs up to whole pieces. That adds less
// than one piece per machine, so ⌈small total / piece size⌉ + machines − 1 pieces are enough.
import { ceilDiv, max } from '../../../scheduling/integers.js';
import type { SearchState } from '../search-state.js';

/** The number of pieces that make up the largest demand. Raising it gives a tighter bound, but longer patterns. */
const PIECES_PER_DEMAND = 3000n;

/** Returns the sizes of the `kept` largest jobs and of the pieces, in descending order. */
export function withSmallJobsAsPieces({ model, jobs, bound, meter }: SearchState, kept: number): bigint[] {
  const machines = BigInt(model.speeds.length);
  const smallTotal = jobs.total - jobs.sumOfLargest(kept);
  const pieceSize = max(1n, bound[0]! / PIECES_PER_DEMAND);
  const pieceCount = Number(ceilDiv(smallTotal, pieceSize) + machines - 1n);
  meter.spend(100 * (kept + pieceCount));
  const sizes = [...jobs.sizes.slice(0, kept), ...Array.from({ length: pieceCount }, () => pieceSize)];
  return sizes.sort((a, b) => (a > b ? -1 : +(a < b)));
}
