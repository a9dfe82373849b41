import { fail, ModyardError } from "../../errors.js";
import type { CoreJobs } from "./jobs.js";
import type { Runner } from "./runners.js";

/** Once a worker has started, so many failed starts in a row are taken for bad luck. Any more shrink the pool. */
const START_RETRIES = 3;

export interface WorkerOptions {
  /** The most workers that run at once; each starts when first needed. By default 2 to 4. With 0, jobs run on this thread. */
  count?: number;
  /** In a browser: where the page serves a copy of `modyard/worker.js`, if its Content-Security-Policy forbids `blob:` workers. */
  url?: string | URL;
  /** Whether to use the same workers as the other hosts that set this and have the same `count` and `url`. */
  shared?: boolean;
}

export interface RunOptions {
  /** Aborting rejects with the signal's reason at once, and ends the worker if the job has begun. */
  signal?: AbortSignal | undefined;
  /** Buffers of the input to move to the worker rather than copy. Do not use them afterwards. */
  transfer?: ArrayBuffer[];
}

/** What a host has of a pool, which may serve other hosts too. */
export type Workers = Pick<WorkerPool, "size" | "run">;

/** Makes what runs a pool's jobs. */
export interface Crew {
  onWorker(onDeath: (cause: string) => void): Runner;
  onThisThread(): Runner;
  /** Told once if no worker can start. */
  noWorkers(cause: string): void;
}

interface Job {
  name: string;
  input: unknown;
  buffers: ArrayBuffer[];
  owner: object | undefined;
  resolve(output: unknown): void;
  reject(error: unknown): void;
}

interface Slot {
  runner: Runner;
  started: boolean;
  job?: Job | undefined;
}

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const closedEarly = (): Error =>
  new ModyardError("closed", "The worker pool was closed before the job was done.");

/** Runs jobs on workers, first come first served. Every promise settles, and an idle pool keeps no process alive. */
export class WorkerPool<Jobs extends Record<string, [input: unknown, output: unknown]> = CoreJobs> {
  private readonly queue = new Set<Job>();
  private readonly slots = new Set<Slot>();
  private readonly endings = new Set<Promise<unknown>>();
  private retries = 0;
  private closed = false;

  constructor(
    private workers: number,
    private readonly crew: Crew,
  ) {}

  /** How many jobs can run at once: at least 1. */
  get size(): number {
    return Math.max(1, this.workers);
  }

  /** Rejects with `worker-failed` if the job throws or its worker dies, and with `closed` after `close`. */
  run<Name extends keyof Jobs & string>(
    name: Name,
    input: Jobs[Name][0],
    { signal, transfer = [] }: RunOptions = {},
    owner?: object,
  ): Promise<Jobs[Name][1]> {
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
        owner,
        resolve: settling(resolve),
        reject: settling(reject),
      };
      signal?.addEventListener("abort", abort);
      this.queue.add(job);
      this.dispatch();
    });
  }

  /** Rejects the jobs of one owner as `close` would, and leaves the others. */
  dismiss(owner: object): void {
    for (const job of [...this.queue, ...Array.from(this.slots, (slot) => slot.job)]) {
      if (job?.owner === owner) this.cancel(job, closedEarly());
    }
  }

  async close(): Promise<void> {
    this.closed = true;
    const error = closedEarly();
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
      this.workers > 0 ? this.crew.onWorker((cause) => this.lose(slot, cause)) : this.crew.onThisThread();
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
    if (noneLeft) this.crew.noWorkers(cause);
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
