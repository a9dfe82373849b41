/** The store as it will be: what it holds, under the changes that are not written yet. */
import { textOf } from "./changes.js";
import type { Writer } from "./writer.js";

/** Reads through the unwritten changes. Call it in turn, so that no batch lands meanwhile. */
export async function readThrough(
  writer: Writer,
  space: string,
  keys: readonly string[],
): Promise<(string | undefined)[]> {
  const stored = keys.length > 0 ? await writer.connection.read(space, keys) : [];
  const unwritten = writer.unwritten().map((changes) => changes.spaces.get(space));
  return keys.map((key, index) => {
    const newest = unwritten.findLast((records) => records?.has(key));
    return newest ? textOf(newest.get(key)) : stored[index];
  });
}

/** Lists through the unwritten changes, sorted. Call it in turn. */
export async function keysThrough(writer: Writer, space: string, prefix: string): Promise<string[]> {
  const keys = new Set(await writer.connection.keys(space, prefix));
  for (const changes of writer.unwritten()) {
    for (const [key, text] of changes.spaces.get(space) ?? []) {
      if (text === undefined) keys.delete(key);
      else if (key.startsWith(prefix)) keys.add(key);
    }
  }
  return [...keys].sort();
}

/** The unwritten changes to a space, oldest first. */
export function* unwrittenIn(
  writer: Writer,
  space: string,
): Iterable<[key: string, text: string | undefined]> {
  for (const changes of writer.unwritten()) {
    for (const [key, text] of changes.spaces.get(space) ?? []) yield [key, textOf(text)];
  }
}
