// Chooses where a meet-in-the-middle search (sweep.ts) cuts its sorted items into a left and a right half.
//
// An even cut is best when the target is near half the total. A target far below that rules out most sums of the
// large items, so the left half can hold more of them, which shrinks the right half. To compare cuts, the sum of a
// random subset is treated as normally distributed, which gives an estimate of how many sums each half would have to
// list. A poor estimate makes the search slower, but never wrong.

/**
 * The maximum number of items in the left half of an uneven cut. If it is raised, that half's table has so many rows
 * that visiting them costs more than the uneven cut saves.
 */
const MAX_UNEVEN_HALF_ITEMS = 34;

/** How many items more than an even share the left half may hold. Raising it allows more uneven cuts. */
const MAX_EXTRA_LEFT_ITEMS = 6;

/** Returns how many of the largest items go in the left half. */
export function chooseCut(descending: readonly number[], target: number): number {
  const even = Math.ceil(descending.length / 2);
  const maxCount = Math.min(descending.length, even + MAX_EXTRA_LEFT_ITEMS, MAX_UNEVEN_HALF_ITEMS);
  const sumsToList = (leftCount: number): number => {
    const [left, right] = [descending.slice(0, leftCount), descending.slice(leftCount)];
    return (
      estimateSumsBetween(left, target - totalOf(right), target) +
      estimateSumsBetween(right, target - totalOf(left), target)
    );
  };
  let best = even;
  for (let leftCount = even + 1; leftCount <= maxCount; leftCount++)
    if (sumsToList(leftCount) < sumsToList(best)) best = leftCount;
  return best;
}

export const totalOf = (items: readonly number[]): number => items.reduce((total, item) => total + item, 0);

/** The variance of the sum of a random subset, which holds each item with probability ½. */
export const varianceOf = (items: readonly number[]): number =>
  totalOf(items.map((item) => (item * item) / 4));

/** Estimates how many subsets of `items` have a sum between `from` and `to`. */
function estimateSumsBetween(items: readonly number[], from: number, to: number): number {
  const shareBelow = (sum: number): number => {
    const z = (sum - totalOf(items) / 2) / Math.sqrt(varianceOf(items) || 1);
    // A logistic approximation to the cumulative normal distribution.
    return 1 / (1 + exp(-1.6 * z - 0.07 * z * z * z));
  };
  return Number(1n << BigInt(items.length)) * (shareBelow(to) - shareBelow(from));
}

/**
 * Computes eˣ as 2ᵏ · eʳ, with a Taylor series for eʳ. Math.exp may round differently on another host, which could
 * change the cut and so the schedule found. The four basic operations round alike everywhere.
 */
function exp(x: number): number {
  if (Math.abs(x) > 1000) return x > 0 ? Infinity : 0;
  const doublings = Math.round(x / Math.LN2);
  const rest = x - doublings * Math.LN2;
  let series = 1;
  for (let term = 16; term > 0; term--) series = 1 + (series * rest) / term;
  const scale = Number(1n << BigInt(Math.abs(doublings)));
  return doublings < 0 ? series / scale : series * scale;
}
