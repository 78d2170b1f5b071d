// The best guarantees need the last job to be the largest. These functions reorder a whole list so that it is.

/** The index of the largest size. Among equal sizes it is the latest, so that the order changes least. */
export function largestOf<Size extends number | bigint>(sizes: readonly Size[]): number {
  return sizes.reduce((found, size, job) => (size >= sizes[found]! ? job : found), 0);
}

/** A copy of the list in which the item at `index` is moved to the end. */
export function withLast<Item>(items: readonly Item[], index: number): Item[] {
  return [...items.toSpliced(index, 1), items[index]!];
}
