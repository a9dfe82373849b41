import type { Commons } from "../../wasm-core/index.js";
import { type WorkerOptions, WorkerPool } from "../../wasm-core/pool.js";
import { WorkerRunner } from "../../wasm-core/runners.js";
import type { LoadingTasks } from "./worker.js";

/** By this name the copy that a page serves knows which script to run. */
const LOADING_WORKER = "modyard-loading";
/** A host loads one mod at a time. The second is for hosts that share workers. */
const MOST_WORKERS = 2;
/** Most games load once, and then have no use for the thread. */
const IDLE_MS = 10_000;

/** The workers that do the long parts of loading, for one host or for all that share workers. */
export class LoadingWorkers {
  /** False if the game wants no workers, or none can be had. */
  available: boolean;
  private pool: Promise<WorkerPool<LoadingTasks>> | undefined;
  private tasks = 0;
  private idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly commons: Commons,
    private readonly url: WorkerOptions["url"],
  ) {
    this.available = commons.workerCount > 0;
  }

  /** Never rejects: where it gives nothing, the caller does the work itself. */
  async run<Name extends keyof LoadingTasks>(
    name: Name,
    input: LoadingTasks[Name][0],
    transfer: ArrayBuffer[] = [],
  ): Promise<LoadingTasks[Name][1]> {
    if (!this.available) return undefined;
    clearTimeout(this.idleTimer);
    this.tasks++;
    try {
      return await (await (this.pool ??= this.open())).run(name, input, { transfer });
    } catch (error) {
      this.giveUp((error as Error).message);
      return undefined;
    } finally {
      if (--this.tasks === 0 && this.available)
        (this.idleTimer = setTimeout(() => this.rest(), IDLE_MS)).unref?.();
    }
  }

  close(): Promise<void> {
    this.available = false;
    return this.rest();
  }

  private async open(): Promise<WorkerPool<LoadingTasks>> {
    const program = { script: (await import("./script.js")).script, url: this.url, name: LOADING_WORKER };
    return new WorkerPool(Math.min(this.commons.workerCount, MOST_WORKERS), {
      onWorker: (onDeath) => new WorkerRunner(program, undefined, onDeath),
      onThisThread: () => ({ start: async () => {}, run: async () => undefined, rest() {}, end() {} }),
      noWorkers: (cause) => this.giveUp(cause),
    });
  }

  private async rest(): Promise<void> {
    const { pool } = this;
    clearTimeout(this.idleTimer);
    this.pool = undefined;
    await (await pool?.catch(() => undefined))?.close();
  }

  private giveUp(cause: string): void {
    if (!this.available) return;
    void this.close();
    this.commons.warn(
      `No worker could load mods (${cause}), so large ones hold the game's own thread while they load. ` +
        'If a Content-Security-Policy forbids "blob:" workers, serve modyard/worker.js and pass its address as workers.url.',
    );
  }
}
