// Small statistical helpers that the files of timing/ and rule/ share.

export function sumOf<T>(items: readonly T[], valueOf: (item: T, index: number) => number): number {
  let sum = 0;
  for (let index = 0; index < items.length; index++) sum += valueOf(items[index]!, index);
  return sum;
}

export interface Weighted {
  value: number;
  weight: number;
}

export function totalWeight(points: readonly Weighted[]): number {
  return sumOf(points, ({ weight }) => weight);
}

export function weightedMean(points: readonly Weighted[]): number {
  return sumOf(points, ({ value, weight }) => value * weight) / totalWeight(points);
}

/** The value with half of the weight on each side. If the weight divides evenly between two values, it is their mean. */
export function weightedMedian(points: readonly Weighted[]): number {
  const sorted = points.toSorted((a, b) => a.value - b.value);
  let remaining = totalWeight(sorted) / 2;
  const middle = sorted.findIndex(({ weight }) => (remaining -= weight) <= 0);
  return remaining === 0 ? (sorted[middle]!.value + sorted[middle + 1]!.value) / 2 : sorted[middle]!.value;
}

export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}

/** A natural logarithm that stays finite, whatever times a worker claims. */
export function finiteLog(ratio: number): number {
  return clamp(Math.log(ratio) || 0, -100, 100);
}

/** Looks the key up, and computes the value only if it is missing. The keys must be objects that never change. */
export function cached<K extends object, V>(cache: WeakMap<K, V>, key: K, compute: () => V): V {
  if (!cache.has(key)) cache.set(key, compute());
  return cache.get(key)!;
}
