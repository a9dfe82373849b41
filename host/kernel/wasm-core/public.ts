import { createCore, type Grids, gridsOn, type WorkerOptions } from "./index.js";

export type {
  FitRequest,
  Grid,
  GridItem,
  Grids,
  PackOptions,
  PackResult,
  Placement,
  WorkerOptions,
} from "./index.js";

/** Grid fit and packing without a host, on workers of their own. `close` ends those; idle ones let Node exit. */
export async function createGrids(
  options: { workers?: WorkerOptions } = {},
): Promise<Grids & { close(): Promise<void> }> {
  const core = await createCore(options);
  return { ...gridsOn(core), close: core.close };
}
