import { LINE_WORDS } from "../../../../asm/rules/layout.js";
import type { Program } from "./program.js";

export interface Tiling {
  readonly tiles: number;
  /** The worlds in a tile. */
  readonly width: number;
  /** The words from one column to the next. Default: `width`. */
  readonly stride?: number;
}

export const ONE_WORLD: Tiling = { tiles: 0, width: 1 };

const LEAST_LINES = 4;
const MOST_LINES = 64;
/** The registers that all tiles share should stay in the second-level cache. */
const SHARED_LINES = 2 ** 13;

/** Registers a power of two apart would all compete for the same few sets of the cache. */
const odd = (lines: number): number => lines | 1;

/** Wide tiles write long runs of each column, which the processor fetches ahead once the columns outgrow its cache. */
export function tilingFor({ initial, columns }: Program, worlds: number): Tiling {
  const lines = Math.ceil(worlds / LINE_WORDS);
  const widest = Math.max(LEAST_LINES, Math.min(MOST_LINES, SHARED_LINES / (initial.length - columns)));
  const inTile = odd(Math.ceil(lines / Math.ceil(lines / widest)));
  const tiles = Math.ceil(lines / inTile);
  return { tiles, width: inTile * LINE_WORDS, stride: odd(tiles * inTile) * LINE_WORDS };
}
