/** Past this, a half has so many rows that visiting them outweighs what an uneven cut saves. */
const MAX_UNEVEN_HALF_ITEMS = 34;

/**
 * How many of the largest items make the left half. A target far below the middle rules out most sums
 * of large items, so that half can then take more of them. The estimate affects only speed.
 */
export function chooseCut(descending: readonly number[], target: number): number {
  const even = Math.ceil(descending.length / 2);
  const maxCount = Math.min(descending.length, even + 6, MAX_UNEVEN_HALF_ITEMS);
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

/** Of the sum of a random subset. */
export const varianceOf = (items: readonly number[]): number =>
  totalOf(items.map((item) => (item * item) / 4));

function estimateSumsBetween(items: readonly number[], from: number, to: number): number {
  const shareBelow = (sum: number): number => {
    const z = (sum - totalOf(items) / 2) / Math.sqrt(varianceOf(items) || 1);
    return 1 / (1 + exp(-1.6 * z - 0.07 * z * z * z)); // Close to the normal distribution
  };
  return Number(1n << BigInt(items.length)) * (shareBelow(to) - shareBelow(from));
}

/** Math.exp may round differently on another host. The four basic operations may not. */
function exp(x: number): number {
  if (Math.abs(x) > 1000) return x > 0 ? Infinity : 0;
  const doublings = Math.round(x / Math.LN2);
  const rest = x - doublings * Math.LN2;
  let series = 1;
  for (let term = 16; term > 0; term--) series = 1 + (series * rest) / term;
  const scale = Number(1n << BigInt(Math.abs(doublings)));
  return doublings < 0 ? series / scale : series * scale;
}
