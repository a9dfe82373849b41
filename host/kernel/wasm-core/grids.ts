import { REQUEST_HEADER_WORDS } from "./fit-batch.js";
import { FitStage } from "./fit-stage.js";
import { BitGrid, decodePosition, encodeItems, type Grid, type GridItem, type Placement } from "./grid.js";
import type { CoreInstance } from "./instance.js";
import { pack, type PackOptions, type PackResult } from "./pack.js";
import type { Workers } from "./pool.js";

export interface FitRequest {
  grid: Grid;
  items: readonly GridItem[];
  /** Whether items may turn. False by default. */
  rotate?: boolean | undefined;
}

/** Grid fit and packing. The asynchronous calls read their grids at once, and never change them. */
export interface Grids {
  /** An empty grid, of up to 256 by 256 cells. */
  create(width: number, height: number): Grid;
  /**
   * For each request, on a worker: puts its items one after another at their first fit. The answer has a list for
   * each request, with a place for each item, or undefined where there was none.
   */
  fitBatch(
    requests: readonly FitRequest[],
    options?: { signal?: AbortSignal | undefined },
  ): Promise<(Placement | undefined)[][]>;
  /**
   * Searches, on a worker, for the layout that places every item or else covers the most cells. The cells already
   * taken in `grid` are locked.
   */
  pack(grid: Grid, items: readonly GridItem[], options?: PackOptions): Promise<PackResult>;
}

async function fitBatch(
  pool: Workers,
  requests: readonly FitRequest[],
  signal: AbortSignal | undefined,
): Promise<(Placement | undefined)[][]> {
  let length = 0;
  for (const { grid, items } of requests) {
    length += REQUEST_HEADER_WORDS + BitGrid.from(grid).words.length + items.length;
  }
  const batch = new Int32Array(length);
  let at = 0;
  const spans = requests.map(({ grid, items, rotate = false }): [start: number, end: number] => {
    const { width, height, words } = grid as BitGrid;
    batch[at++] = width;
    batch[at++] = height;
    batch[at++] = words.length;
    batch[at++] = items.length;
    batch.set(words, at);
    encodeItems(items, rotate, batch, (at += words.length));
    return [at, (at += items.length)];
  });
  const positions = await pool.run("fitBatch", batch, { signal, transfer: [batch.buffer] });
  return spans.map(([start, end]) => {
    const places: (Placement | undefined)[] = [];
    for (let i = start; i < end; i++) places.push(decodePosition(positions[i]!));
    return places;
  });
}

export function gridsOn({ local, pool }: { local: CoreInstance; pool: Workers }): Grids {
  const stage = FitStage.of(local);
  return {
    create: (width, height) => new BitGrid(stage, width, height),
    fitBatch: (requests, options) => fitBatch(pool, requests, options?.signal),
    pack: (grid, items, options) => pack(pool, grid, items, options),
  };
}
