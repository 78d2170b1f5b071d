import { ceilDiv, floorDiv } from '../../scheduling/integers.js';

/** One byte for each item: 1 if it is in the subset. */
export type Subset = Uint8Array;

/**
 * What a method knows of the search. The sums that could still beat the best schedule lie in
 * [low, below] and [above, high]; those between `below` and `above` are proved not to exist.
 */
export interface SearchState {
  readonly low: bigint;
  readonly nearestBelow: bigint;
  readonly nearestAbove: bigint;
  readonly high: bigint;
  /** The sum that would be best, if some subset has it. */
  readonly target: bigint;
  /** Whether the best schedule so far is proved optimal. */
  readonly isSolved: boolean;
  /** Reports a subset, which is built only if it stays the best. */
  offer(sum: bigint, subset: () => Subset): void;
  /** Reports a proof that no sum lies strictly between the two. Null means none on that side at all. */
  ruleOutBetween(nearestBelow: bigint | null, nearestAbove: bigint | null): void;
}

/** A subset-sum problem that stands for part or all of the scheduling problem. */
export interface SubsetSumProblem {
  sizes: readonly bigint[];
  state: SearchState;
}

/** The goal as a smaller problem sees it: its sum x stands for offset + unit·x. */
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

/** The goal in terms of the items that are left out. */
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

/** For a method that has tried every subset. */
export function markSearchComplete(state: SearchState): void {
  state.ruleOutBetween(null, null);
}

/** Narrows both sides, given a function that caps the largest subset sum within a limit. */
export function tightenBothSides(
  state: SearchState,
  total: bigint,
  largestWithin: (limit: bigint) => bigint,
): void {
  for (const side of [state, complementState(state, total)]) {
    side.ruleOutBetween(side.nearestBelow < 0n ? null : largestWithin(side.nearestBelow), side.nearestAbove);
  }
}
