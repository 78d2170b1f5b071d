import type { Budget } from '../../budget.js';
import type { Problem } from '../search-state.js';
import { type Direction, MAX_HALF_ITEMS } from './half.js';
import { Meeting } from './slab-matcher.js';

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
export function sweep(problem: Problem, effort: number, budget: Budget): boolean {
  const meeting = new Meeting(problem, budget);
  const hasWork = ({ direction, edge }: Front): boolean =>
    meeting.low <= meeting.high &&
    (direction > 0
      ? edge <= Math.min(meeting.left.total, meeting.high)
      : edge > Math.max(0, meeting.low - meeting.right.total));

  const fronts = startFronts(meeting);
  while (fronts.some(hasWork)) {
    if (problem.goal.settled || meeting.effort > effort || meeting.skippedPairs) return false;
    for (const front of fronts) if (hasWork(front) && !problem.goal.settled) advance(meeting, front);
  }
  return !meeting.skippedPairs;
}

/** Subset sums are close to normally distributed, which tells where to start and how wide. */
function startFronts({ left, right, low, high, slabSize }: Meeting): Front[] {
  if (left.sumCount <= slabSize) return [{ direction: 1, edge: 0, width: left.total + 1 }];
  const share = left.variance / (left.variance + right.variance || 1);
  const likeliest = left.total / 2 + (share * (low + high - left.total - right.total)) / 2;
  const edge = Math.round(Math.min(left.total, Math.max(0, likeliest)));
  const width = Math.ceil((Math.sqrt(2 * Math.PI * left.variance) * slabSize) / left.sumCount) || 1;
  return [
    { direction: 1, edge, width },
    { direction: -1, edge, width },
  ];
}

function advance(meeting: Meeting, front: Front): void {
  const { direction, edge, width } = front;
  const next = Math.min(meeting.left.total + 1, Math.max(0, edge + direction * width));
  const window = meeting.high - meeting.low;
  const size = meeting.searchSlab(Math.min(edge, next), Math.max(edge, next), direction);

  if (size === Infinity) {
    // The slab is tried again, narrower or with a better schedule. If neither is possible, it is lost.
    if (width === 1 && meeting.high - meeting.low === window) meeting.skippedPairs = true;
    front.width = Math.ceil(width / 4);
    return;
  }
  front.edge = next;
  if (size < meeting.slabSize / 2) front.width = 2 * width;
  else if (size > 2 * meeting.slabSize) front.width = Math.ceil(width / 2);
}
