import script from "#embedded/worker";
import { platform } from "#platform";
import { fail } from "../../errors.js";
import type { CoreInstance } from "./instance.js";
import { coreModule, localCore } from "./load.js";
import { type WorkerOptions, WorkerPool } from "./pool.js";
import { LocalRunner, WorkerRunner } from "./runners.js";

export { MAX_GRID_SIDE } from "../../../asm/fit/layout.js";
export type { Grid, GridItem, Placement } from "./grid.js";
export { type FitRequest, type Grids, gridsOn } from "./grids.js";
export type { CoreInstance } from "./instance.js";
export { DEFAULT_ITERATIONS, MAX_PACK_ITEMS, type PackOptions, type PackResult } from "./pack.js";
export type { WorkerOptions } from "./pool.js";

const MAX_WORKERS = 64;

/** The AssemblyScript core: on this thread for single queries, and on workers for long jobs. */
export interface Core {
  /** Shared by every host in the process: free what you allocate in it. */
  readonly local: CoreInstance;
  readonly pool: WorkerPool;
  /** The most workers that the game wants at once. */
  readonly workerCount: number;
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
  const module = await coreModule();
  const { count = Math.min(4, Math.max(2, platform.processors() - 1)), url } = workers;
  if (!Number.isInteger(count) || count < 0 || count > MAX_WORKERS) {
    fail("bad-option", `workers.count must be a whole number from 0 to ${MAX_WORKERS}, not ${count}.`);
  }
  const pool: WorkerPool = new WorkerPool(count, {
    onWorker: (onDeath) => new WorkerRunner(script, module, url, onDeath),
    onThisThread: () => new LocalRunner(local),
    noWorkers(cause) {
      const message =
        `No worker could start (${cause}), so packing and simulation run on the game's own thread. ` +
        'If a Content-Security-Policy forbids "blob:" workers, serve modyard/worker.js and pass its address as workers.url.';
      if (warn) warn({ code: "no-workers", message });
      else console.warn(`modyard: ${message}`);
    },
  });
  return { local, pool, workerCount: count, close: () => pool.close() };
}
