import type { CoreInstance } from "./instance.js";
import { coreModule, localCore } from "./load.js";
import { type WorkerOptions, WorkerPool } from "./pool.js";

export { MAX_GRID_SIDE } from "../../../asm/fit/layout.js";
export type { Grid, GridItem, Placement } from "./grid.js";
export { type FitRequest, type Grids, gridsOn } from "./grids.js";
export type { CoreInstance } from "./instance.js";
export { DEFAULT_ITERATIONS, MAX_PACK_ITEMS, type PackOptions, type PackResult } from "./pack.js";
export type { WorkerOptions } from "./pool.js";

/** The AssemblyScript core: on this thread for single queries, and on workers for long jobs. */
export interface Core {
  /** Shared by every host in the process: free what you allocate in it. */
  readonly local: CoreInstance;
  readonly pool: WorkerPool;
  /** Ends the workers. Jobs under way reject with `closed`. */
  close(): Promise<void>;
}

export interface CoreOptions {
  workers?: WorkerOptions | undefined;
  /** Told once if no worker can start. By default the console is. */
  warn?(warning: { code: "no-workers"; message: string }): void;
}

export async function createCore({ workers = {}, warn }: CoreOptions = {}): Promise<Core> {
  const local = await localCore();
  const pool = new WorkerPool(await coreModule(), local, workers, (message) =>
    warn ? warn({ code: "no-workers", message }) : console.warn(`modyard: ${message}`),
  );
  return { local, pool, close: () => pool.close() };
}
