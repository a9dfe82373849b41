import { fail } from "../../errors.js";
import { BitGrid, decodePosition, encodeItems, type Grid, type GridItem, type Placement } from "./grid.js";
import type { Workers } from "./pool.js";

/** As many as the largest grid has cells. */
export const MAX_PACK_ITEMS = 65_536;

export const DEFAULT_ITERATIONS = 10_000;

export interface PackOptions {
  /** Whether items may turn. False by default. */
  rotate?: boolean | undefined;
  /** 0 by default. */
  seed?: number | undefined;
  /**
   * A budget of work that gives the same layout on every machine. One iteration takes a few microseconds, whatever
   * the size of the problem. 10,000 by default, unless `timeMs` is given.
   */
  iterations?: number | undefined;
  /** A budget of time, from when a worker takes the job. With both budgets, the first to end stops the search. */
  timeMs?: number | undefined;
  /** Aborting rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/**
 * The best layout found, in the order of the items. `cannot-fit` is proof that no layout holds them all;
 * `no-fit-found` means that the budget ended first.
 */
export type PackResult = {
  placed: (Placement & { index: number })[];
  unplaced: number[];
} & ({ ok: true } | { ok: false; reason: "cannot-fit" | "no-fit-found" });

export async function pack(
  pool: Workers,
  grid: Grid,
  items: readonly GridItem[],
  { rotate = false, seed = 0, timeMs, iterations, signal }: PackOptions = {},
): Promise<PackResult> {
  iterations ??= timeMs === undefined ? DEFAULT_ITERATIONS : Infinity;
  timeMs ??= Infinity;
  for (const [name, value] of Object.entries({ iterations, timeMs })) {
    if (!(typeof value === "number" && value >= 0))
      fail("bad-option", `${name} must be 0 or more, not ${value}.`);
  }
  if (!Number.isInteger(seed)) fail("bad-option", `seed must be a whole number, not ${seed}.`);
  if (items.length > MAX_PACK_ITEMS) {
    fail("bad-argument", `At most ${MAX_PACK_ITEMS} items can be packed at once, not ${items.length}.`);
  }
  const { width, height, words } = BitGrid.from(grid);
  const data = new Int32Array(words.length + items.length);
  data.set(words);
  encodeItems(items, rotate, data, words.length);
  const input = { width, height, data, count: items.length, seed, iterations, timeMs };
  const { positions, impossible } = await pool.run("pack", input, { signal, transfer: [data.buffer] });

  const placed: PackResult["placed"] = [];
  const unplaced: number[] = [];
  positions.forEach((position, index) => {
    const place = decodePosition(position);
    if (place) placed.push({ index, x: place.x, y: place.y, rotated: place.rotated });
    else unplaced.push(index);
  });
  if (unplaced.length === 0) return { ok: true, placed, unplaced };
  return { ok: false, reason: impossible ? "cannot-fit" : "no-fit-found", placed, unplaced };
}
