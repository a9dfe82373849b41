import { platform } from "#platform";
import { fail, ModyardError } from "../../errors.js";
import type { CoreInstance } from "./instance.js";
import type { JobInput, JobName, JobOutput } from "./jobs.js";
import { LocalRunner, type Runner, WorkerRunner } from "./runners.js";

const MAX_WORKERS = 64;
/** Once a worker has started, so many failed starts in a row are taken for bad luck. Any more shrink the pool. */
const START_RETRIES = 3;

export interface WorkerOptions {
  /** The most workers that run at once; each starts when first needed. By default 2 to 4. With 0, jobs run on this thread. */
  count?: number;
  /** In a browser: where the page serves a copy of `modyard/worker.js`, if its Content-Security-Policy forbids `blob:` workers. */
  url?: string | URL;
}

export interface RunOptions {
  /** Aborting rejects with the signal's reason at once, and ends the worker if the job has begun. */
  signal?: AbortSignal | undefined;
  /** Buffers of the input to move to the worker rather than copy. Do not use them afterwards. */
  transfer?: ArrayBuffer[];
}

interface Job {
  name: JobName;
  input: unknown;
  buffers: ArrayBuffer[];
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

interface Slot {
  runner: Runner;
  started: boolean;
  job?: Job | undefined;
}

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Runs jobs on workers, first come first served. Every promise settles, and an idle pool keeps no process alive. */
export class WorkerPool {
  private readonly queue = new Set<Job>();
  private readonly slots = new Set<Slot>();
  private readonly endings = new Set<Promise<unknown>>();
  private readonly url: WorkerOptions["url"];
  private workers: number;
  private retries = 0;
  private closed = false;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly local: CoreInstance,
    { count = Math.min(4, Math.max(2, platform.processors() - 1)), url }: WorkerOptions,
    private readonly warn: (message: string) => void,
  ) {
    if (!Number.isInteger(count) || count < 0 || count > MAX_WORKERS) {
      fail("bad-option", `workers.count must be a whole number from 0 to ${MAX_WORKERS}, not ${count}.`);
    }
    this.workers = count;
    this.url = url;
  }

  /** How many jobs can run at once: at least 1. */
  get size(): number {
    return Math.max(1, this.workers);
  }

  /** Rejects with `worker-failed` if the job throws or its worker dies, and with `closed` after `close`. */
  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    { signal, transfer = [] }: RunOptions = {},
  ): Promise<JobOutput<Name>> {
    return new Promise((resolve, reject) => {
      if (this.closed) fail("closed", "The worker pool was closed.");
      signal?.throwIfAborted();
      const abort = (): void => this.cancel(job, signal!.reason);
      const settling =
        (settle: (value: never) => void) =>
        (value: unknown): void => {
          signal?.removeEventListener("abort", abort);
          settle(value as never);
        };
      const job: Job = {
        name,
        input,
        buffers: transfer,
        resolve: settling(resolve),
        reject: settling(reject),
      };
      signal?.addEventListener("abort", abort);
      this.queue.add(job);
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    const error = new ModyardError("closed", "The worker pool was closed before the job was done.");
    for (const job of this.queue) job.reject(error);
    this.queue.clear();
    for (const slot of this.slots) this.retire(slot, error);
    await Promise.all(this.endings);
  }

  /** A job waits in the queue until a worker has started, so that a failed start loses no transferred buffer. */
  private dispatch(): void {
    let starting = 0;
    for (const slot of this.slots) {
      if (!slot.started) starting++;
      else if (!slot.job) this.assign(slot);
    }
    while (this.queue.size > starting++ && this.slots.size < this.size) this.addSlot();
  }

  private assign(slot: Slot): void {
    const [job] = this.queue;
    if (!job) return slot.runner.rest();
    this.queue.delete(job);
    slot.job = job;
    slot.runner.run(job.name, job.input, job.buffers).then(
      (output) => {
        slot.job = undefined;
        job.resolve(output);
        this.dispatch();
      },
      // A job that threw may have left its instance's memory in any state.
      (error: unknown) => this.lose(slot, messageOf(error)),
    );
  }

  private addSlot(): void {
    const runner =
      this.workers > 0
        ? new WorkerRunner(this.module, this.url, (cause) => this.lose(slot, cause))
        : new LocalRunner(this.local);
    const slot: Slot = { runner, started: false };
    this.slots.add(slot);
    runner.start().then(
      () => {
        slot.started = true;
        this.retries = START_RETRIES;
        this.dispatch();
      },
      (error: unknown) => this.lose(slot, messageOf(error)),
    );
  }

  private lose(slot: Slot, cause: string): void {
    if (!this.slots.has(slot)) return;
    this.retire(slot, new ModyardError("worker-failed", `A worker failed during a job: ${cause}.`));
    const noneLeft = !slot.started && this.retries-- <= 0 && --this.workers === 0;
    this.dispatch();
    if (!noneLeft) return;
    this.warn(
      `No worker could start (${cause}), so packing and simulation run on the game's own thread. ` +
        'If a Content-Security-Policy forbids "blob:" workers, serve modyard/worker.js and pass its address as workers.url.',
    );
  }

  private cancel(job: Job, reason: unknown): void {
    if (this.queue.delete(job)) job.reject(reason);
    for (const slot of this.slots) if (slot.job === job) this.retire(slot, reason);
    // Other jobs may share the signal: let them go too before a worker is given one.
    queueMicrotask(() => this.dispatch());
  }

  private retire(slot: Slot, error: unknown): void {
    this.slots.delete(slot);
    slot.job?.reject(error);
    const ending = Promise.resolve(slot.runner.end()).finally(() => this.endings.delete(ending));
    this.endings.add(ending);
  }
}
