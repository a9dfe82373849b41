import { fail, type ModyardError } from "../../errors.js";
import { hasCode, isFinal, storeError } from "./failures.js";
import { backoffMs, sleep, within } from "./timing.js";

/** What a store may take beyond `storeWaitMs` for a large batch, before it counts as silent. */
const MS_PER_RECORD = 1;

interface Owner {
  isClosed(): boolean;
  /** Whether a write has failed, and none has succeeded since. */
  isFailing(): boolean;
  /** How many records are being written. */
  writing(): number;
  /** Told before any other call has its turn. */
  lost(error: ModyardError): void;
}

/** Makes the calls to a store one at a time, and decides how long to wait for them. */
export class Turns {
  private queue: Promise<unknown> = Promise.resolve();
  private lastAnswerAt = 0;

  constructor(
    private readonly storeWaitMs: number,
    private readonly owner: Owner,
  ) {}

  /** Notes that the store is alive. */
  answered(): void {
    this.lastAnswerAt = performance.now();
  }

  /** Gives `work` the store to itself, after all that was asked before. */
  take<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work).catch((error: unknown) => {
      if (hasCode(error, "lease-lost")) this.owner.lost(error);
      throw error;
    });
    this.queue = result.then(
      () => this.answered(),
      () => undefined,
    );
    return result;
  }

  /** Like `take`, but tries again after a failure, and rejects when the store has been of no use for too long. */
  async request<Result>(work: (abandoned: () => boolean) => Promise<Result>): Promise<Result> {
    const deadline = performance.now() + this.storeWaitMs;
    let abandoned = false;
    const attempt = (): Promise<Result> =>
      this.owner.isClosed() || abandoned ? fail("closed", "The store is closed.") : work(() => abandoned);
    for (let failures = 0; ; failures++) {
      try {
        return await this.whileAnswering(this.take(attempt));
      } catch (error) {
        if (isFinal(error) && error.code !== "lease-lost") throw error;
        abandoned = performance.now() + backoffMs(failures) > deadline;
        if (abandoned) throw storeError("store-unavailable", "Cannot read from the store", error);
        await sleep(backoffMs(failures));
      }
    }
  }

  /** Waits for as long as the store is working through its queue, and `storeWaitMs` more. */
  async whileAnswering<Result>(work: Promise<Result>): Promise<Result> {
    const { storeWaitMs } = this;
    const askedAt = performance.now();
    for (let waitMs = storeWaitMs; ;) {
      let late: Error | undefined;
      try {
        return await within(waitMs, work, () => (late = new Error(`no answer in ${storeWaitMs} ms`)));
      } catch (error) {
        const writingMs = this.owner.writing() * MS_PER_RECORD;
        waitMs = Math.max(askedAt, this.lastAnswerAt) + storeWaitMs + writingMs - performance.now();
        if (error !== late || waitMs <= 0 || this.owner.isFailing()) throw error;
      }
    }
  }
}
