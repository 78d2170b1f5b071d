// The sweep: a meet-in-the-middle search for subset sum, which does most of the two-machine solver's hard work.
//
// Cut the items into a left and a right half. Every subset is a left sum plus a right sum, so n items need only about
// 2^(n/2) sums on each side (Horowitz and Sahni). Those sums are generated from four short sorted lists and never
// stored all at once (Schroeppel and Shamir). Where the original algorithm draws them one at a time from heaps, this
// one lists a slab at a time: all the left sums in a range narrow enough to fit the processor's cache. `SlabMatcher`
// pairs each slab with the right sums that bring the total into the window of sums that would beat the best schedule.
//
// This file chooses the slabs. It starts where a match is most likely and moves outwards in both directions, so a
// search that is cut short has covered the most promising part.
import type { Budget } from '../../budget.js';
import type { SubsetSumProblem } from '../search-state.js';
import { type Direction, MAX_HALF_ITEMS } from './half-sums.js';
import { SlabMatcher } from './slab-matcher.js';

export const MAX_SWEEP_ITEMS = 2 * MAX_HALF_ITEMS;

/** One of the two boundaries that move outwards. All left sums between the start and `edge` have been searched. */
interface Front {
  direction: Direction;
  edge: number;
  /** The width of the range of sums in the next slab. */
  width: number;
}

/**
 * Offers the better subsets that it finds, and stops after listing about `effort` sums. Returns true only if it
 * covered every subset that could beat the best schedule.
 */
export function sweep(problem: SubsetSumProblem, effort: number, budget: Budget): boolean {
  const matcher = new SlabMatcher(problem, budget);
  const hasWork = ({ direction, edge }: Front): boolean =>
    matcher.low <= matcher.high &&
    (direction > 0
      ? edge <= Math.min(matcher.left.total, matcher.high)
      : edge > Math.max(0, matcher.low - matcher.right.total));

  const fronts = startFronts(matcher);
  while (fronts.some(hasWork)) {
    if (problem.state.isSolved || matcher.effort > effort || matcher.skippedPairs) return false;
    for (const front of fronts) if (hasWork(front) && !problem.state.isSolved) advance(matcher, front);
  }
  return !matcher.skippedPairs;
}

/**
 * Chooses the start and the first width by treating the sum of a random subset as normally distributed. The start is
 * the expected left sum, given that the total is in the middle of the window. The width is that of a range that holds
 * `slabSize` sums where they are densest. A left half that fits in one slab needs only one front.
 */
function startFronts({ left, right, low, high, slabSize }: SlabMatcher): Front[] {
  if (left.sumCount <= slabSize) return [{ direction: 1, edge: 0, width: left.total + 1 }];
  const share = left.variance / (left.variance + right.variance || 1);
  const expectedLeftSum = left.total / 2 + (share * (low + high - left.total - right.total)) / 2;
  const edge = Math.round(Math.min(left.total, Math.max(0, expectedLeftSum)));
  const width = Math.ceil((Math.sqrt(2 * Math.PI * left.variance) * slabSize) / left.sumCount) || 1;
  return [
    { direction: 1, edge, width },
    { direction: -1, edge, width },
  ];
}

/** Searches the next slab of a front, and adapts the width so that slabs hold about `slabSize` sums. */
function advance(matcher: SlabMatcher, front: Front): void {
  const { direction, edge, width } = front;
  const next = Math.min(matcher.left.total + 1, Math.max(0, edge + direction * width));
  const windowWidth = matcher.high - matcher.low;
  const size = matcher.searchSlab(Math.min(edge, next), Math.max(edge, next), direction);

  if (size === Infinity) {
    // The slab overflowed, so the front stays where it is and tries a narrower one. If the slab cannot be narrower,
    // and no better schedule has shrunk the window, another try would overflow too, so give up.
    if (width === 1 && matcher.high - matcher.low === windowWidth) matcher.skippedPairs = true;
    front.width = Math.ceil(width / 4);
    return;
  }
  front.edge = next;
  if (size < matcher.slabSize / 2) front.width = 2 * width;
  else if (size > 2 * matcher.slabSize) front.width = Math.ceil(width / 2);
}
