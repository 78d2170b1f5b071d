// The interface between the two-machine solver and its methods.
//
// A schedule on two machines is a subset of the jobs, namely those on the slow machine, and its value depends only on
// the sum of that subset. The ideal sum, the perfect split, makes both machines end together, and the value gets
// worse on either side of it. So the sums that could still beat the best schedule so far lie in two intervals:
//
//   low ........ nearestBelow    (perfect split)    nearestAbove ........ high
//   [  could be better      ]    [  ruled out  ]    [  could be better       ]
//
// A method can shrink the intervals from the outside, by finding a better subset (`offer`), or from the inside, by
// proving that no subset has certain sums (`ruleOutBetween`). When both are empty, the best schedule is optimal.
//
// `Incumbent` holds the real state. The functions here make views of it, so that a method can work on a reduced
// problem without knowing how that relates to the jobs. An item of such a problem may stand for several jobs.
import { ceilDiv, floorDiv } from '../../scheduling/integers.js';

/** One byte for each item: 1 if it is in the subset. */
export type Subset = Uint8Array;

export interface SearchState {
  /** The smallest sum that could beat the best schedule so far. */
  readonly low: bigint;
  /** The largest sum at or below the perfect split that has not been ruled out. */
  readonly nearestBelow: bigint;
  /** The smallest sum at or above the perfect split that has not been ruled out. */
  readonly nearestAbove: bigint;
  /** The largest sum that could beat the best schedule so far. */
  readonly high: bigint;
  /** The sum to aim for: whichever of `nearestBelow` and `nearestAbove` would give the better schedule. */
  readonly target: bigint;
  /** Whether the best schedule so far is proved optimal. */
  readonly isSolved: boolean;
  /**
   * Reports a subset with this sum, which is kept if it beats the best so far. `subset` is called only when the
   * schedule is needed, which may be much later, so what it reads must not change.
   */
  offer(sum: bigint, subset: () => Subset): void;
  /**
   * Reports a proof that no better subset has a sum strictly between the two values. Null rules out every sum on that
   * side of the perfect split.
   */
  ruleOutBetween(nearestBelow: bigint | null, nearestAbove: bigint | null): void;
}

/** A subset-sum problem that stands for part or all of the scheduling problem. */
export interface SubsetSumProblem {
  sizes: readonly bigint[];
  state: SearchState;
}

/**
 * A view of `outer` for a subproblem, in which a sum x stands for the sum offset + unit·x of the outer problem.
 * `expand` turns a subset of the subproblem into the subset of the outer problem that it stands for.
 */
export function subproblemState(
  outer: SearchState,
  offset: bigint,
  unit: bigint,
  expand: (subset: Subset) => Subset,
): SearchState {
  const outward = (sum: bigint | null): bigint | null => (sum === null ? null : offset + unit * sum);
  return {
    get low() {
      return ceilDiv(outer.low - offset, unit);
    },
    get nearestBelow() {
      return floorDiv(outer.nearestBelow - offset, unit);
    },
    get nearestAbove() {
      return ceilDiv(outer.nearestAbove - offset, unit);
    },
    get high() {
      return floorDiv(outer.high - offset, unit);
    },
    get target() {
      return floorDiv(outer.target - offset, unit);
    },
    get isSolved() {
      return outer.isSolved;
    },
    offer: (sum, subset) => outer.offer(offset + unit * sum, () => expand(subset())),
    ruleOutBetween: (nearestBelow, nearestAbove) =>
      outer.ruleOutBetween(outward(nearestBelow), outward(nearestAbove)),
  };
}

/** A view in terms of the items that are left out of the subset: a sum x stands for total − x, so the sides swap. */
export function complementState(state: SearchState, total: bigint): SearchState {
  const mirror = (sum: bigint | null): bigint | null => (sum === null ? null : total - sum);
  return {
    get low() {
      return total - state.high;
    },
    get nearestBelow() {
      return total - state.nearestAbove;
    },
    get nearestAbove() {
      return total - state.nearestBelow;
    },
    get high() {
      return total - state.low;
    },
    get target() {
      return total - state.target;
    },
    get isSolved() {
      return state.isSolved;
    },
    offer: (sum, subset) => state.offer(total - sum, () => subset().map((taken) => taken ^ 1)),
    ruleOutBetween: (nearestBelow, nearestAbove) =>
      state.ruleOutBetween(mirror(nearestAbove), mirror(nearestBelow)),
  };
}

/** Declares the best schedule optimal. Only a method that has covered every better subset may call this. */
export function markSearchComplete(state: SearchState): void {
  state.ruleOutBetween(null, null);
}

/**
 * Rules out sums on both sides of the perfect split. `largestWithin(limit)` must return an upper bound on the largest
 * subset sum that is at most `limit`. Applied to the complement, the same function bounds the side above.
 */
export function tightenBothSides(
  state: SearchState,
  total: bigint,
  largestWithin: (limit: bigint) => bigint,
): void {
  for (const side of [state, complementState(state, total)]) {
    side.ruleOutBetween(side.nearestBelow < 0n ? null : largestWithin(side.nearestBelow), side.nearestAbove);
  }
}
