/** What a rewritten module imports beside its own imports, and how that shifts its indices. */
import type { Outline } from "./outline.js";

/** Functions, with their signatures. The first two are the engine's, and the others the host's. */
export const HELPERS = {
  /** Both also take the memory's base and size. */
  copy: "iiiii:",
  fill: "iiiii:",
  /** `(to, from, bytes, segment)` */
  init: "iiii:",
  drop: "i:",
  grow: "i:i",
  /** `(count, table)`: each pays for so many entries, and gives the count to go on with. */
  touchTable: "ii:i",
  growTable: "ii:i",
} as const;

export type Helper = keyof typeof HELPERS;
export const HELPER_NAMES = Object.keys(HELPERS) as Helper[];

/** Two mutable globals say where the module's memory is in the engine's. */
export const PLACE_GLOBALS = ["base", "size"] as const;

export interface Layout {
  outline: Outline;
  /**
   * Where the memory starts, if it is the one that ends where the engine's own does. That base is added to the offset of
   * each access: an address cannot wrap, so it cannot reach below, and the platform traps above. Otherwise each access is
   * checked against the two globals.
   */
  top: number | undefined;
  /** Tells this module's functions from those of the mod's other modules. */
  tag: number;
}

export const functionIndex = ({ imported }: Outline, index: number): number =>
  index < imported.function ? index : index + HELPER_NAMES.length;

export const globalIndex = ({ imported }: Outline, index: number): number =>
  index < imported.global ? index : index + PLACE_GLOBALS.length;

export const helperIndex = ({ imported }: Outline, helper: Helper): number =>
  imported.function + HELPER_NAMES.indexOf(helper);
