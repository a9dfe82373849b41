import script from "#embedded/worker";
import { platform } from "#platform";
import { fail } from "../../errors.js";
import { Commons, type Member } from "./commons.js";
import type { CoreInstance } from "./instance.js";
import { coreModule, localCore } from "./load.js";
import { type WorkerOptions, WorkerPool, type Workers } from "./pool.js";
import { LocalRunner, WorkerRunner } from "./runners.js";

export { MAX_GRID_SIDE } from "../../../asm/fit/layout.js";
export type { Commons } from "./commons.js";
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
  readonly pool: Workers;
  /** Where a feature keeps workers of its own. */
  readonly commons: Commons;
  /** Ends the workers, unless other hosts use them. Jobs under way reject with `closed`. */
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
  const { count = Math.min(4, Math.max(2, platform.processors() - 1)), url, shared } = workers;
  if (!Number.isInteger(count) || count < 0 || count > MAX_WORKERS) {
    fail("bad-option", `workers.count must be a whole number from 0 to ${MAX_WORKERS}, not ${count}.`);
  }
  const member = { warn: warn ?? (({ message }) => console.warn(`modyard: ${message}`)) } satisfies Member;
  const commons = Commons.join(member, count, shared ? `${count} ${url}` : undefined);
  const pool = commons.once("core", () => corePool(commons, local, module, url));
  let closed = false;
  return {
    local,
    commons,
    pool: {
      get size() {
        return pool.size;
      },
      run: async (name, input, options) =>
        closed ? fail("closed", "The worker pool was closed.") : pool.run(name, input, options, member),
    },
    close() {
      closed = true;
      const left = commons.leave(member);
      pool.dismiss(member);
      return left;
    },
  };
}

/** Apart from `createCore`, so that a shared pool does not keep the first host in memory. */
function corePool(
  commons: Commons,
  local: CoreInstance,
  module: WebAssembly.Module,
  url: WorkerOptions["url"],
): WorkerPool {
  return new WorkerPool(commons.workerCount, {
    onWorker: (onDeath) => new WorkerRunner({ script, url }, module, onDeath),
    onThisThread: () => new LocalRunner(local),
    noWorkers: (cause) =>
      commons.warn(
        `No worker could start (${cause}), so packing and simulation run on the game's own thread. ` +
          'If a Content-Security-Policy forbids "blob:" workers, serve modyard/worker.js and pass its address as workers.url.',
      ),
  });
}
