import { ANY_KEY } from "./key-table.js";

/** A key, with its modifiers, that more than one control is bound to. */
export interface KeyConflict {
  readonly key: string;
  /** The ids of the controls. */
  readonly controls: readonly string[];
}

/** Two chords can be told apart only by what they need: one that merely forbids more still overlaps. */
export function signatureOf(chord: string): string {
  return chord.replace(/!\w+\+/g, "");
}

export function findConflicts(bindings: Iterable<{ id: string; keys: readonly string[] }>): KeyConflict[] {
  const users = new Map<string, Set<string>>();
  for (const { id, keys } of bindings) {
    for (const key of keys.map(signatureOf)) users.set(key, (users.get(key) ?? new Set<string>()).add(id));
  }
  users.delete(ANY_KEY);
  return [...users].flatMap(([key, ids]) => (ids.size > 1 ? [{ key, controls: [...ids] }] : []));
}
