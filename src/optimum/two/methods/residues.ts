// A bound from modular arithmetic. If all but a few sizes are multiples of some divisor, the remainder (residue) of a
// subset's sum depends only on which of those few exceptions it holds, and sums with any other remainder cannot
// occur. For example, if every size is a multiple of 100 except for a single 7, every subset sum ends in 00 or 07.
import { floorDiv, max } from '../../../scheduling/integers.js';
import { likelyDivisors, residuesWith } from '../../sorted-sizes.js';
import { tightenBothSides } from '../search-state.js';
import type { SortedProblem } from '../sorted-problem.js';

/** How many sizes may fail to be multiples of the divisor. Each one more can double the remainders to list. */
const MAX_EXCEPTIONS = 12;

export function boundByResidues({ sizes, state, total }: SortedProblem): void {
  for (const divisor of likelyDivisors(sizes)) {
    const residues = reachableResidues(sizes, divisor);
    if (!residues) continue;
    // For each remainder, find the largest number within the limit that has it. No subset sum within the limit is
    // above the largest of those.
    tightenBothSides(state, total, (limit) =>
      residues.map((residue) => residue + floorDiv(limit - residue, divisor) * divisor).reduce(max),
    );
  }
}

/** The remainders that a subset sum can have, or null if there are too many exceptions. */
function reachableResidues(sizes: readonly bigint[], divisor: bigint): bigint[] | null {
  const exceptions: bigint[] = [];
  for (const size of sizes) {
    if (size % divisor !== 0n) exceptions.push(size);
    if (exceptions.length > MAX_EXCEPTIONS) return null;
  }
  return exceptions.reduce((residues, size) => residuesWith(residues, size, divisor), [0n]);
}
