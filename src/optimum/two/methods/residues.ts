import { floorDiv, max } from '../../../scheduling/integers.js';
import { likelyDivisors, residuesWith } from '../../sorted-sizes.js';
import { tightenBothSides } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';

const MAX_EXCEPTIONS = 12;

/**
 * When all but a few sizes share a divisor, as whole seconds with one odd timing do, a subset's
 * remainder comes from those few alone, and most sums cannot occur.
 */
export function boundByResidues({ sizes, state, total }: SortedProblem): void {
  for (const divisor of likelyDivisors(sizes)) {
    const residues = reachableResidues(sizes, divisor);
    if (!residues) continue;
    tightenBothSides(state, total, (limit) =>
      residues.map((residue) => residue + floorDiv(limit - residue, divisor) * divisor).reduce(max),
    );
  }
}

function reachableResidues(sizes: readonly bigint[], divisor: bigint): bigint[] | null {
  const exceptions: bigint[] = [];
  for (const size of sizes) {
    if (size % divisor !== 0n && exceptions.push(size) > MAX_EXCEPTIONS) return null;
  }
  return exceptions.reduce((residues, size) => residuesWith(residues, size, divisor), [0n]);
}
