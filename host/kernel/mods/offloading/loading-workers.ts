import { inBackground, type Timer } from "../../store/timing.js";
import { Commons, type Member } from "../../wasm-core/commons.js";
import { type WorkerOptions, WorkerPool } from "../../wasm-core/pool.js";
import { plainRunner, WorkerRunner } from "../../wasm-core/runners.js";
import type { LoadingTasks } from "./worker.js";

/** By this name the copy that a page serves knows which script to run. */
const NAME = "modyard-loading";
/** A host loads one mod at a time, so the second starts only for another host. */
const MOST_WORKERS = 2;
/** Most games load once, and then have no use for the thread. */
const IDLE_MS = 10_000;

/** Apart from the class, so that the pool does not keep the first host in memory. */
function loadingPool(script: string, url: WorkerOptions["url"]): WorkerPool<LoadingTasks> {
  let failure = "";
  const refuse = (): Promise<never> => Promise.reject(new Error(failure));
  return new WorkerPool(MOST_WORKERS, {
    onWorker: (onDeath) => new WorkerRunner({ script, url, name: NAME }, undefined, onDeath),
    onThisThread: () => plainRunner(refuse),
    noWorkers: (cause) => (failure = cause),
  });
}

/** A host's use of the workers that do the long parts of loading. They keep no state, so all hosts share them. */
export class LoadingWorkers {
  private commons: Commons | undefined;
  private tasks = 0;
  private idleTimer: Timer | undefined;

  constructor(
    /** False if the game wants no workers, or none can be had. */
    public available: boolean,
    private readonly url: WorkerOptions["url"],
    private readonly member: Member,
  ) {}

  /** Never rejects: where it gives nothing, the caller does the work itself. */
  async run<Name extends keyof LoadingTasks>(
    name: Name,
    input: LoadingTasks[Name][0],
    transfer: ArrayBuffer[] = [],
  ): Promise<LoadingTasks[Name][1] | undefined> {
    if (!this.available) return undefined;
    clearTimeout(this.idleTimer);
    this.tasks++;
    try {
      const { script } = await import("./script.js");
      if (!this.available) return undefined;
      const commons = (this.commons ??= Commons.join(this.member, MOST_WORKERS, `${NAME} ${this.url}`));
      return await commons.once(NAME, () => loadingPool(script, this.url)).run(name, input, { transfer });
    } catch (error) {
      this.giveUp((error as Error).message);
      return undefined;
    } finally {
      if (--this.tasks === 0 && this.commons)
        this.idleTimer = inBackground(setTimeout(() => this.leave(), IDLE_MS));
    }
  }

  close(): Promise<void> {
    this.available = false;
    return this.leave();
  }

  private async leave(): Promise<void> {
    const { commons } = this;
    clearTimeout(this.idleTimer);
    this.commons = undefined;
    await commons?.leave(this.member);
  }

  private giveUp(cause: string): void {
    if (!this.available) return;
    void this.close();
    const message =
      `Large mods will hold the game's own thread while they load. ${cause} ` +
      'If a Content-Security-Policy forbids "blob:" workers, serve modyard/worker.js and pass its address as workers.url.';
    this.member.warn({ code: "no-workers", message });
  }
}
