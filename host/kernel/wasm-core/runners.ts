import { platform } from "#platform";
import { releaseProxy, type Remote, transfer, wrap } from "comlink";
import type { CoreInstance } from "./instance.js";
import { type JobName, stepsOf } from "./jobs.js";
import type { Program, Thread } from "./platform.js";

/** What a worker's script exposes. */
interface WorkerApi {
  start(given: unknown): Promise<string>;
  run(name: string, input: unknown): { output: unknown };
}

/** A file that is not the worker's script may load without an error and then say nothing. */
const HOSTED_START_MS = 10_000;

/** Runs one job at a time. After `end`, its promises may never settle. */
export interface Runner {
  start(): Promise<void>;
  run(name: string, input: unknown, buffers: ArrayBuffer[]): Promise<unknown>;
  /** Lets the process exit while there is no job. */
  rest(): void;
  end(): Promise<unknown> | void;
}

/** One with nothing to start or to end. */
export function plainRunner(run: Runner["run"]): Runner {
  return { start: async () => {}, run, rest() {}, end() {} };
}

export class WorkerRunner implements Runner {
  /** Hears what the worker posts as `{ notice }` while a job runs. */
  onNotice: ((notice: unknown) => void) | undefined;
  private thread?: Thread;
  /** Held for the worker's life: comlink ends the worker's listener when the last proxy is collected. */
  private remote?: Remote<WorkerApi>;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly program: Program,
    /** What the script needs to start. */
    private readonly given: unknown,
    private readonly onDeath: (cause: string) => void,
  ) {}

  async start(): Promise<void> {
    const { script, url } = this.program;
    this.thread = platform.spawn(this.program, this.onDeath);
    this.remote = wrap<WorkerApi>(this.thread.endpoint);
    this.thread.endpoint.addEventListener("message", (event) => {
      const { data } = event as MessageEvent<{ notice?: unknown }>;
      if ("notice" in data) this.onNotice?.(data.notice);
    });
    if (url) this.timer = setTimeout(this.onDeath, HOSTED_START_MS, `${url} did not answer`);
    const digest = await this.remote.start(this.given);
    clearTimeout(this.timer);
    if (!script.includes(digest)) throw new Error(`${url} is from another version of Modyard`);
  }

  async run(name: string, input: unknown, buffers: ArrayBuffer[]): Promise<unknown> {
    this.thread!.keepAlive(true);
    const { output } = await this.remote!.run(name, buffers.length > 0 ? transfer(input, buffers) : input);
    return output;
  }

  rest(): void {
    this.thread!.keepAlive(false);
  }

  end(): Promise<unknown> | void {
    clearTimeout(this.timer);
    // Until then comlink keeps the endpoint, whose listeners lead back to this proxy, the pool and the host.
    this.remote?.[releaseProxy]();
    return this.thread?.terminate();
  }
}

/** Stands in where no worker can start, giving the event loop a turn between the steps of a job. */
export class LocalRunner implements Runner {
  private ended = false;

  constructor(private readonly core: CoreInstance) {}

  async start(): Promise<void> {}

  async run(name: JobName, input: unknown): Promise<unknown> {
    const steps = stepsOf(this.core, name, input);
    for (;;) {
      await new Promise((resolve) => setTimeout(resolve));
      const step = this.ended ? steps.return(undefined) : steps.next();
      if (step.done) return step.value;
    }
  }

  rest(): void {}

  end(): void {
    this.ended = true;
  }
}
