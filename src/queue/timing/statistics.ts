export function sumOf<T>(items: readonly T[], valueOf: (item: T, index: number) => number): number {
  let sum = 0;
  for (let index = 0; index < items.length; index++) sum += valueOf(items[index]!, index);
  return sum;
}

export interface Weighted {
  value: number;
  weight: number;
}

/** Between the two middle values, if the weight divides evenly there. */
export function weightedMedian(points: readonly Weighted[]): number {
  const sorted = points.toSorted((a, b) => a.value - b.value);
  let above = sumOf(sorted, ({ weight }) => weight) / 2;
  const middle = sorted.findIndex(({ weight }) => (above -= weight) <= 0);
  return above === 0 ? (sorted[middle]!.value + sorted[middle + 1]!.value) / 2 : sorted[middle]!.value;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** A logarithm that stays finite, whatever times a worker claims. */
export function logOf(ratio: number): number {
  return clamp(Math.log(ratio), -100, 100);
}

/** Weighted least squares. */
export class Line {
  #weight = 0;
  #x = 0;
  #y = 0;
  #xx = 0;
  #xy = 0;

  add(x: number, y: number, error: number): void {
    const weight = 1 / (error * error);
    this.#weight += weight;
    this.#x += weight * x;
    this.#y += weight * y;
    this.#xx += weight * x * x;
    this.#xy += weight * x * y;
  }

  /** Not finite unless two of the points differ in x. */
  get intercept(): number {
    return (this.#xx * this.#y - this.#x * this.#xy) / (this.#xx * this.#weight - this.#x * this.#x);
  }
}
