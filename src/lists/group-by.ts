/** The items of each key, in their own order. Node 20 lacks Map.groupBy. */
export function bucketsOf<Item, Key>(
  items: readonly Item[],
  keyOf: (item: Item, index: number) => Key,
): Map<Key, Item[]> {
  const buckets = new Map<Key, Item[]>();
  items.forEach((item, i) => {
    const key = keyOf(item, i);
    if (!buckets.get(key)?.push(item)) buckets.set(key, [item]);
  });
  return buckets;
}
