import { ceilDiv, floorDiv } from '../../scheduling/integers.js';

/** One byte for each item: 1 if it is in the subset. */
export type Subset = Uint8Array;

/**
 * What a method knows of the search. The sums that could still beat the best schedule lie in
 * [low, below] and [above, high]; those between `below` and `above` are proved not to exist.
 */
export interface Goal {
  readonly low: bigint;
  readonly below: bigint;
  readonly above: bigint;
  readonly high: bigint;
  /** The sum that would be best, if some subset has it. */
  readonly aim: bigint;
  /** Whether the best schedule so far is proved optimal. */
  readonly settled: boolean;
  /** Reports a subset, which is built only if it stays the best. */
  offer(sum: bigint, subset: () => Subset): void;
  /** Reports a proof that no sum lies strictly between the two. Null means none on that side at all. */
  narrow(below: bigint | null, above: bigint | null): void;
}

/** A subset-sum problem that stands for part or all of the scheduling problem. */
export interface Problem {
  sizes: readonly bigint[];
  goal: Goal;
}

/** The goal as a smaller problem sees it: its sum x stands for offset + unit·x. */
export function mapGoal(outer: Goal, offset: bigint, unit: bigint, expand: (subset: Subset) => Subset): Goal {
  const outward = (sum: bigint | null): bigint | null => (sum === null ? null : offset + unit * sum);
  return {
    get low() {
      return ceilDiv(outer.low - offset, unit);
    },
    get below() {
      return floorDiv(outer.below - offset, unit);
    },
    get above() {
      return ceilDiv(outer.above - offset, unit);
    },
    get high() {
      return floorDiv(outer.high - offset, unit);
    },
    get aim() {
      return floorDiv(outer.aim - offset, unit);
    },
    get settled() {
      return outer.settled;
    },
    offer: (sum, subset) => outer.offer(offset + unit * sum, () => expand(subset())),
    narrow: (below, above) => outer.narrow(outward(below), outward(above)),
  };
}

/** The goal in terms of the items that are left out. */
export function complementOf(goal: Goal, total: bigint): Goal {
  const mirror = (sum: bigint | null): bigint | null => (sum === null ? null : total - sum);
  return {
    get low() {
      return total - goal.high;
    },
    get below() {
      return total - goal.above;
    },
    get above() {
      return total - goal.below;
    },
    get high() {
      return total - goal.low;
    },
    get aim() {
      return total - goal.aim;
    },
    get settled() {
      return goal.settled;
    },
    offer: (sum, subset) => goal.offer(total - sum, () => subset().map((taken) => taken ^ 1)),
    narrow: (below, above) => goal.narrow(mirror(above), mirror(below)),
  };
}

/** For a method that has tried every subset. */
export function exhaust(goal: Goal): void {
  goal.narrow(null, null);
}

/** Narrows both sides, given a function that caps the largest subset sum within a limit. */
export function narrowWith(goal: Goal, total: bigint, largestWithin: (limit: bigint) => bigint): void {
  for (const side of [goal, complementOf(goal, total)]) {
    side.narrow(side.below < 0n ? null : largestWithin(side.below), side.above);
  }
}
