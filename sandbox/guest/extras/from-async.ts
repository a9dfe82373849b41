async function fromAsync(
  items: AsyncIterable<unknown> & Iterable<unknown>,
  map?: (item: unknown, index: number) => unknown,
  self?: unknown,
): Promise<unknown[]> {
  if (map !== undefined && typeof map !== "function")
    throw new TypeError("The second argument of Array.fromAsync is not a function.");
  const all: unknown[] = [];
  const iterable = items[Symbol.asyncIterator] ?? items[Symbol.iterator];
  for await (const item of iterable === undefined ? Array.from(items) : items)
    all.push(map ? await map.call(self, item, all.length) : item);
  return all;
}

link.define({ fromAsync }, Array);

export {};
