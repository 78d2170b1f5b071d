/** Reads up to `count` items, `perRead` at a time. `read` gets the last item of the page before, to continue from. */
export async function* readInPages<Item>(
  count: number,
  perRead: number,
  read: (take: number, after: Item | undefined) => Promise<Item[]>,
): AsyncGenerator<Item[]> {
  for (let after: Item | undefined; count > 0; count -= perRead) {
    const part = await read(Math.min(perRead, count), after);
    yield part;
    if (part.length < perRead) return;
    after = part.at(-1);
  }
}
