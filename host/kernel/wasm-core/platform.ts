import type { Endpoint } from "comlink";

/** A `worker_threads` worker or a Web Worker. */
export interface Thread {
  endpoint: Endpoint;
  /** Whether the thread keeps the process running. It does at first. */
  keepAlive(keep: boolean): void;
  terminate(): Promise<unknown> | void;
}

/** What `#platform` offers. */
export interface Platform {
  processors(): number;
  /** Runs `script`, or the copy of it at `url`. It may throw, and calls `onDeath` for any later failure. */
  spawn(script: string, url: string | URL | undefined, onDeath: (cause: string) => void): Thread;
}
