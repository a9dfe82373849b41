import type { Endpoint } from "comlink";

/** A `worker_threads` worker or a Web Worker. */
export interface Thread {
  endpoint: Endpoint;
  /** Whether the thread keeps the process running. It does at first. */
  keepAlive(keep: boolean): void;
  terminate(): Promise<unknown> | void;
}

/** What a worker is to run. */
export interface Program {
  script: string;
  /** Where a page serves a copy of the script. */
  url: string | URL | undefined;
  /** The worker's name. A copy that holds several scripts runs the one of this name. */
  name?: string;
}

/** What `#platform` offers. */
export interface Platform {
  processors(): number;
  /** It may throw, and calls `onDeath` for any later failure. */
  spawn(program: Program, onDeath: (cause: string) => void): Thread;
}
