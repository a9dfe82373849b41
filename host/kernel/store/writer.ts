import { type ErrorCode, fail, type ModyardError } from "../../errors.js";
import type { Limits } from "../../limits.js";
import { Changes } from "./changes.js";
import { asRefusal, hasCode, isFinal, messageOf, storeError } from "./failures.js";
import type { StoreBatch, StoreConnection } from "./store.js";
import { backoffMs, inBackground, type Timer } from "./timing.js";
import { Turns } from "./turns.js";

export interface JournalOptions {
  limits: Pick<Limits, "writeDelayMs" | "storeWaitMs">;
  warn(warning: { code: string; message: string; cause?: unknown }): void;
}

/** Holds the unwritten changes, and writes them in batches until the store has taken them. */
export class Writer {
  readonly lostListeners = new Set<() => void>();
  readonly turns: Turns;
  closed = false;
  private open = new Changes();
  private batches = 0;
  /** Why the store last turned a batch down, until all that it held is written or withdrawn. */
  private refusal: ModyardError | undefined;
  /** The batch that is being written. If that failed it may have landed, so it is sent again as it is. */
  private sealed: Changes | undefined;
  private timer: Timer | undefined;
  private writeQueued = false;
  private holds = 0;
  private failing: { since: number; count: number; cause: unknown } | undefined;
  private unreportedLoss: ModyardError | undefined;

  constructor(
    readonly connection: StoreConnection,
    readonly options: JournalOptions,
  ) {
    this.turns = new Turns(options.limits.storeWaitMs, {
      isClosed: () => this.closed,
      isFailing: () => this.failing !== undefined,
      writing: () => this.sealed?.size ?? 0,
      lost: (error) => this.dropUnwritten(error),
    });
  }

  /** Whether a write has failed, with no telling if it landed, and has not succeeded since. */
  get retrying(): boolean {
    return this.failing !== undefined && this.sealed !== undefined;
  }

  /** The batch that takes changes, which will be written soon. */
  changes(): Changes {
    if (this.closed) fail("closed", "The store is closed.");
    if (!this.timer && !this.writeQueued) {
      this.timer = setTimeout(() => this.writeNow(), this.options.limits.writeDelayMs);
    }
    return this.open;
  }

  /** Starts no new batch until the function returned is called. Changes are taken meanwhile, and a flush waits. */
  holdWrites(): () => void {
    this.holds++;
    return () => {
      if (--this.holds === 0 && (!this.open.empty || this.open.waiters.size > 0)) this.writeNow();
    };
  }

  /** Takes back the release of a lease, if it has not been sent, and says whether it is held for certain. */
  keepLease(lease: string): boolean {
    const wasHeld = this.open.releases.get(lease) ?? false;
    this.open.releases.delete(lease);
    return wasHeld;
  }

  /** Forgets a change that has certainly not been written, and says whether there was one. Call it in turn. */
  withdraw(space: string, key: string): boolean {
    if (!this.open.spaces.get(space)?.has(key)) return false;
    this.changes().forget(space, key);
    return true;
  }

  /** Finishes a write whose outcome is unknown. Call it in turn, before anything that concerns leases. */
  async settle(): Promise<ModyardError | undefined> {
    const changes = this.sealed;
    if (!changes) return undefined;
    try {
      await this.connection.write(this.batchOf(changes));
    } catch (error) {
      const refusal = asRefusal(error);
      if (!refusal) throw error;
      this.open.absorb(changes);
      this.sealed = undefined;
      return (this.refusal = refusal);
    }
    this.sealed = undefined;
    if (!this.refusal) this.failing = undefined;
    this.turns.answered();
    for (const waiter of changes.waiters) waiter();
    return undefined;
  }

  /** Resolves when the changes so far to one space are durable, even if others do not fit. */
  async drainSpace(space: string): Promise<void> {
    await this.drain().catch((error: unknown) => {
      const waiting = this.unwritten().some(({ spaces }) => spaces.has(space));
      if (waiting || !asRefusal(error)) throw error;
    });
  }

  async flush(): Promise<void> {
    const last = this.open.empty ? this.sealed : this.open;
    const loss = this.unreportedLoss;
    if (last) await this.written(last);
    if (this.unreportedLoss === loss) this.unreportedLoss = undefined;
    if (loss) throw loss;
  }

  /** Writes the changes so far, for work that the game does not see: any loss is left for `flush` to report. */
  async drain(): Promise<void> {
    const last = this.open.empty ? this.sealed : this.open;
    try {
      if (last) await this.written(last);
    } catch (error) {
      if (hasCode(error, "lease-lost")) this.unreportedLoss = error;
      throw error;
    }
  }

  /** Takes no more changes, writes those it has, and closes the connection. */
  async close(): Promise<void> {
    this.closed = true;
    // An earlier loss had its warning, and does not make this a failed close.
    this.unreportedLoss = undefined;
    try {
      await this.flush();
    } finally {
      clearTimeout(this.timer);
      this.open = new Changes();
      this.sealed = undefined;
      await this.turns
        .whileAnswering(this.turns.take(() => this.connection.close()))
        .catch((cause: unknown) =>
          this.warn("store-unavailable", `The store did not close cleanly: ${messageOf(cause)}`, cause),
        );
    }
  }

  warn(code: string, message: string, cause?: unknown): void {
    this.options.warn({ code, message, cause });
  }

  /** Calls a feature's listener, whose failure must not look like the store's. */
  notify(listener: () => void): void {
    try {
      listener();
    } catch (cause) {
      this.warn("host-error", `A listener to the store threw: ${messageOf(cause)}`, cause);
    }
  }

  /** Oldest first. */
  unwritten(): Changes[] {
    return this.sealed ? [this.sealed, this.open] : [this.open];
  }

  private async written(changes: Changes): Promise<void> {
    let waiter!: (error?: Error) => void;
    const done = new Promise<void>((resolve, reject) => {
      waiter = (error) => (error ? reject(error) : resolve());
    });
    changes.waiters.add(waiter);
    this.writeNow();
    try {
      await this.turns.whileAnswering(done);
    } catch (error) {
      if (isFinal(error)) throw error;
      const outcome = this.closed ? "were not saved" : "are not saved yet, and will be tried again";
      throw storeError("store-unavailable", `The latest changes ${outcome}`, this.failing?.cause ?? error);
    } finally {
      for (const { waiters } of [changes, this.open]) waiters.delete(waiter);
    }
  }

  private writeNow(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.writeQueued) return;
    this.writeQueued = true;
    this.turns
      .take(async () => {
        this.writeQueued = false;
        await this.settle();
        if (this.holds > 0) return;
        const waiting = [...this.open.waiters];
        if (!this.refusal && !this.open.empty) await this.write();
        const refusal = this.refusal && (await this.writeInParts());
        for (const waiter of waiting) waiter(refusal);
        if (refusal) this.retryLater(refusal);
      })
      .catch((error: unknown) => this.retryLater(error));
  }

  /** Writes by itself each group of spaces that changed apart from the others, so that one cannot hold up all. */
  private async writeInParts(): Promise<ModyardError | undefined> {
    let refusal: ModyardError | undefined;
    for (const space of this.open.parts()) {
      if (this.holds > 0) return this.refusal;
      const part = this.open.takePart(space);
      const names = [...part.spaces.keys()].map((name) => JSON.stringify(name)).join(", ");
      const error = part.empty ? undefined : await this.write(part);
      if (error)
        refusal = storeError(error.code as ErrorCode, `The changes to ${names} are not saved`, error);
    }
    if (!refusal) this.refusal = this.failing = undefined;
    return refusal;
  }

  private write(changes = this.open): Promise<ModyardError | undefined> {
    this.batchOf(changes);
    this.sealed = changes;
    if (changes === this.open) this.open = new Changes();
    // A batch cannot both take a lease and give it up.
    for (const lease of this.closed ? [] : changes.claims) {
      if (changes.releases.has(lease)) this.changes().releases.set(lease, true);
    }
    return this.settle();
  }

  private batchOf(changes: Changes): StoreBatch {
    return changes.seal(() => ++this.batches);
  }

  private retryLater(cause: unknown): void {
    if (hasCode(cause, "lease-lost") || this.unwritten().every((changes) => changes.empty)) return;
    const first = !this.failing;
    const failing = (this.failing ??= { since: performance.now(), count: 0, cause });
    failing.cause = cause;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.writeNow(), backoffMs(failing.count++));
    // A program that is done waits for a store that is down as long as a flush would, and no longer.
    const givenUp = isFinal(cause) || performance.now() - failing.since > this.options.limits.storeWaitMs;
    if (givenUp) inBackground(this.timer);
    // Whoever began to wait during a write that was turned down gets a try of their own.
    if (isFinal(cause) && !asRefusal(cause)) {
      for (const { waiters } of this.unwritten()) waiters.forEach((tell) => tell(cause));
    }
    if (first || failing.count % 60 === 0) {
      const code = isFinal(cause) ? cause.code : "store-unavailable";
      this.warn(code, `A write failed, and will be tried again: ${messageOf(cause)}`, cause);
    }
  }

  private dropUnwritten(error: ModyardError): void {
    const dropped = this.unwritten().reverse();
    this.open = new Changes();
    this.sealed = this.failing = this.refusal = undefined;
    for (const { undo, waiters } of dropped) {
      for (const table of undo.values()) table.run();
      for (const waiter of waiters) waiter(error);
    }
    const newest = dropped.find((changes) => changes.spaces.size > 0);
    if (newest?.waiters.size === 0) this.unreportedLoss = error;
    for (const listener of [...this.lostListeners]) this.notify(listener);
    this.warn(error.code, error.message);
  }
}
