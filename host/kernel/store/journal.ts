import type { Dispose } from "../../../sandbox/capability.js";
import type { Value } from "../../../sandbox/schemas.js";
import type { Records, StoredRecord } from "./store.js";

/**
 * How features use the store.
 *
 * Changes are synchronous, and there is no commit to call: **all changes made in one synchronous run, in any
 * spaces, reach the store in one atomic batch**, and batches arrive in order. So never `await` between two changes
 * that belong together. Reads see changes that are not written yet. A write that fails is kept, retried and
 * reported; a read that fails is retried for `storeWaitMs`, and then rejects with `store-unavailable`.
 *
 * Values are plain data, and come back exactly: `undefined`, `NaN`, `-0`, `__proto__` keys, lone surrogates.
 * Keys are any strings of up to `MAX_KEY_CHARS`. A space's name is up to 160 printable ASCII characters.
 * `Data` is not checked: validate what you read, and leave a record that is not valid alone.
 */
export interface Journal {
  /** This server's name if several share the store, and otherwise undefined. */
  readonly server: string | undefined;
  /** Records that are read on demand. */
  space<Data = Value>(name: string, options?: SpaceOptions): PlainSpace<Data>;
  /**
   * Loads a whole space, to read and change it synchronously. Each server has its own. Asking for the same name
   * again gives the same table; do not reach it through `space` as well.
   */
  table<Data = Value>(name: string): Promise<Table<Data>>;
  /** Records that all servers share and one at a time may change. Call it once for a name. */
  leased<Data = Value, Content = Value>(name: string, listener?: LeaseListener): LeasedSpace<Data, Content>;
  /**
   * Listens for the loss of this server's leases, which can only happen where servers share a store.
   *
   * It is like a crash and restart of the saved state alone. **Every** lease is gone and **every** unwritten change
   * is dropped, in all spaces, since any of them may be the other half of a change to a record that another server
   * now has. Tables have been put back already. Before you return, forget all that you hold of other spaces, without
   * saving or releasing it; then acquire or read again what you need.
   */
  onLost(listener: () => void): Dispose;
  /**
   * Resolves when every change so far is durable. Rejects after `storeWaitMs` with `store-unavailable` or at once with
   * `store-full` (the changes are still kept), or with `lease-lost` if changes were dropped since the last flush.
   */
  flush(): Promise<void>;
  /** Flushes, gives up all leases and closes the store, which it does even if it rejects. Later changes throw. */
  close(): Promise<void>;
  /** The whole store as it is now, unwritten changes included. Nothing is written until the moment is ended. */
  moment(): Moment;
}

/** Both calls reject with `store-busy` if another server has the store open. Spaces and keys are as stored. */
export interface Moment {
  pages(): AsyncIterable<StoredRecord[]>;
  /** Makes the store hold other records, as one change that is then written like any other. Every lease is let go. */
  replace(replacement: Replacement): Promise<void>;
  end(): void;
}

export interface Replacement {
  records: Records;
  /** Whether a space stays as it is. */
  keeps(space: string): boolean;
  /** Called just before the change, in its synchronous run. What it changes is replaced too. */
  before(): void;
  /** Called just after it, in the same run. Tables have changed; forget all that you hold of other spaces. */
  after(): void;
}

interface SpaceOptions {
  /**
   * Whether all servers see the same records, with the last write winning. Right for a player's preferences, read
   * when they join; never for what can be spent. By default each server has its own.
   */
  shared?: boolean;
}

export interface Space<Data = Value> {
  read(key: string): Promise<Data | undefined>;
  /** The records whose keys start with `prefix`, in an order that depends only on the keys. */
  readAll(prefix?: string): Promise<Map<string, Data>>;
  keys(prefix?: string): Promise<string[]>;
  /** Takes a copy of `value` now. */
  put(key: string, value: Data): void;
  /**
   * Calls `snapshot` only when the record is written or read, between synchronous runs, so many changes cost one
   * copy. It must give the record's state at that moment, even if you have unloaded it since, and change nothing.
   */
  putLazy(key: string, snapshot: () => Data): void;
  delete(key: string): void;
}

export interface PlainSpace<Data = Value> extends Space<Data> {
  /** Like the journal's `flush`, but changes that do not fit and can wait apart from this space are no failure. */
  flush(): Promise<void>;
  /** Takes back the unwritten change to a record. False if there is none, or it may have been written. */
  withdraw(key: string): Promise<boolean>;
}

/** A space that is in memory. Values are copied in and out. */
export interface Table<Data = Value> {
  readonly size: number;
  /** The length of all keys, and of all values as stored. */
  readonly chars: number;
  has(key: string): boolean;
  get(key: string): Data | undefined;
  /** The keys that start with `prefix`, sorted. */
  keys(prefix?: string): string[];
  set(key: string, value: Data): void;
  /** Whether there was such a record. */
  delete(key: string): boolean;
  /** A value as it is stored: what `encodeValue` gives. */
  getText(key: string): string | undefined;
  /** Sets a value as it is stored, or with undefined deletes it. */
  setText(key: string, text: string | undefined): void;
}

/** Each is called in a synchronous run of its own, never from inside one of your calls. */
export interface LeaseListener {
  /** Parcels have arrived for a record that this server holds: see `parcels`. */
  parcels?(key: string): void;
  /** Another server is waiting for this record. `release` it to hand it over, or do nothing to keep it. */
  wanted?(key: string): void;
}

export type Acquired<Data> =
  /** `value` is undefined if nothing is stored under the key; the lease is held all the same. */
  | { ok: true; value: Data | undefined }
  | { ok: false; reason: "held-elsewhere"; message: string; server: string }
  /** The record is not JSON. Its lease is not held. */
  | { ok: false; reason: "store-damaged"; message: string };

export interface Parcel<Content> {
  readonly content: Content;
  /**
   * Deletes the parcel. Call it in the same synchronous run as the `put` that adds its content to the record, and
   * it arrives exactly once. A parcel that is not accepted stays, across restarts too.
   */
  accept(): void;
}

/**
 * It works alike on every store; with one server, a lease is always free. `read`, `readAll` and `keys` need no
 * lease, and may be out of date without one. `put`, `putLazy` and `delete` throw `not-held` without it.
 *
 * What each server should have one of, such as a mod's chest, needs `journal.server` in its key.
 */
export interface LeasedSpace<Data = Value, Content = Value> extends Space<Data> {
  /**
   * Takes the leases of these records and reads them, with their parcels; answers are in the order of `keys`. Leases
   * are not counted and renew themselves. With `waitMs`, a server that holds one is asked to hand it over, and
   * the answer waits that long for it to do so or for its lease to run out.
   */
  acquire(keys: readonly string[], options?: { waitMs?: number }): Promise<Acquired<Data>[]>;
  /**
   * Takes at once the lease of a record that you know is not stored: its key is unique, or is this server's own
   * and `keys` did not list it. If another server has made it after all, the outcome is `onLost`.
   */
  claim(key: string): void;
  holds(key: string): boolean;
  /** Gives up the lease, in the batch that has the record's last changes. It may be acquired again at once. */
  release(key: string): void;
  /**
   * Sends a parcel to a record, whoever holds it, and whether or not it is loaded or exists. Call it in the same
   * synchronous run as the `put` that takes its content from the sender.
   */
  send(key: string, content: Content): void;
  /** The parcels that wait for a record that this server holds. Look after `acquire`, and when told. */
  parcels(key: string): Parcel<Content>[];
  /** The keys, of these or of all, for which parcels wait. In a cluster it first writes this server's changes. */
  addressees(keys?: readonly string[]): Promise<string[]>;
}
