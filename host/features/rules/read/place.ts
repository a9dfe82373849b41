import { foldCase } from "../../../kernel/wasm-core/rules/program.js";
import type { Path } from "../../../kernel/text/index.js";

/** Where something stands in a file. */
export interface Place {
  readonly parent: Place | undefined;
  readonly key: string | number;
  /** Of the value, and of its key. */
  readonly offset: number;
  readonly keyOffset: number;
}

export function pathOf(place: Place): Path {
  const path: (string | number)[] = [];
  for (let at = place; at.parent; at = at.parent) path.push(at.key);
  return path.reverse();
}

/** Identifies a node for random draws and saved state: FNV-1a of its path, whatever the letter case. */
export function hashOf(place: Place): number {
  if (!place.parent) return 0x811c9dc5 | 0;
  const step = `/${foldCase(String(place.key))}`;
  let hash = hashOf(place.parent);
  for (let i = 0; i < step.length; i++) hash = Math.imul(hash ^ step.charCodeAt(i), 0x01000193);
  return hash;
}
