import type { Budget } from '../../budget.js';
import type { SubsetSumProblem } from '../search-state.js';
import { type Direction, MAX_HALF_ITEMS } from './half.js';
import { SlabMatcher } from './slab-matcher.js';

export const MAX_SWEEP_ITEMS = 2 * MAX_HALF_ITEMS;

/** One of the two fronts that move outwards. It has searched everything between `edge` and the start. */
interface Front {
  direction: Direction;
  edge: number;
  width: number;
}

/**
 * Meet in the middle, one slab of sums at a time, from where matches are likeliest outwards.
 * Stops after listing about `effort` sums. Returns whether it tried every subset that could be better.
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

/** Subset sums are close to normally distributed, which tells where to start and how wide. */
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

function advance(matcher: SlabMatcher, front: Front): void {
  const { direction, edge, width } = front;
  const next = Math.min(matcher.left.total + 1, Math.max(0, edge + direction * width));
  const windowWidth = matcher.high - matcher.low;
  const size = matcher.searchSlab(Math.min(edge, next), Math.max(edge, next), direction);

  if (size === Infinity) {
    // The slab is tried again, narrower or with a better schedule. If neither is possible, it is lost.
    if (width === 1 && matcher.high - matcher.low === windowWidth) matcher.skippedPairs = true;
    front.width = Math.ceil(width / 4);
    return;
  }
  front.edge = next;
  if (size < matcher.slabSize / 2) front.width = 2 * width;
  else if (size > 2 * matcher.slabSize) front.width = Math.ceil(width / 2);
}
