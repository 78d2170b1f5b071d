/**
 * Binary search: returns the first index in [from, to) for which `passes` is true, or `to` if there is none. Once
 * `passes` is true for an index, it must be true for every later index.
 */
export function firstIndex(from: number, to: number, passes: (index: number) => boolean): number {
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (passes(middle)) to = middle;
    else from = middle + 1;
  }
  return from;
}
