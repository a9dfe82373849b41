import type { BaseHost } from "../mods/index.js";
import type { ConflictView } from "./conflicts.js";

/** What the mod manager needs of a host's patches. It is apart, so that a game with none does not bundle them. */
export interface ConflictSource {
  readonly version: number;
  conflictViews(max: number): ConflictView[];
}

export const conflictSources = new WeakMap<BaseHost, ConflictSource>();
