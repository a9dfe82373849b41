/** Where a host keeps what outlasts it. One host at a time opens it, unless its connection has a `cluster`. */
export interface Store {
  /** Rejects with `store-busy`, `store-newer`, `store-damaged` or `store-unavailable`, having changed nothing. */
  open(): Promise<StoreConnection>;
}

/**
 * An open store: text by space and key. Spaces and keys are ASCII below U+007F, and text is JSON.
 *
 * Calls come one at a time, and each must settle. One that rejects is tried again, unless the error is a
 * `ModyardError` with a code other than `store-unavailable`. While idle, a connection keeps no process alive.
 */
export interface StoreConnection {
  /** The text of each of these records, in the same order. */
  read(space: string, keys: readonly string[]): Promise<(string | undefined)[]>;
  /** The keys that start with `prefix`, in any order. */
  keys(space: string, prefix: string): Promise<string[]>;
  /** The spaces that have records. Without it, a save has only the spaces that this host has used. */
  spaces?(): Promise<string[]>;
  /**
   * Writes all of the batch or none of it, and resolves when it is durable. If it wrote none for lack of room, it
   * rejects with `store-full`, a `QuotaExceededError` or `ENOSPC`, and the records come again in other batches.
   */
  write(batch: StoreBatch): Promise<void>;
  close(): Promise<void>;
  /** Present if several servers can have the store open at once. */
  readonly cluster?: StoreCluster;
}

export type StoredRecord = [space: string, key: string, text: string];

/** Text by space and key. */
export type Records = Map<string, Map<string, string>>;

export interface StoreBatch {
  /** Rises with each batch. A batch that is tried again keeps its number, and a cluster applies it only once. */
  readonly number: number;
  /** Each record occurs once. Without `text` it is deleted. */
  readonly records: readonly { space: string; key: string; text: string | undefined }[];
  /** Leases to take before writing, on records that are new. If one is not, the write rejects with `lease-lost`. */
  readonly claims: readonly string[];
  /** Leases to give up after writing. None is also claimed. */
  readonly releases: readonly string[];
}

/**
 * Leases, for a store that servers share. A lease is named by its record's space and key, joined by a tab.
 *
 * All of a server's leases carry one fencing token and end together. `write`, `acquire` and `poll` renew them, or
 * reject with `lease-lost`, once, if they have ended; the next call starts afresh with a new token.
 */
export interface StoreCluster {
  /** This server's name, which outlasts a restart. */
  readonly server: string;
  /** How long to wait before the next `poll`. */
  readonly pollMs: number;
  /** Takes the leases that are free, and gives the holder of each of the others. With `ask`, holders are told. */
  acquire(leases: readonly string[], ask: boolean): Promise<Map<string, string>>;
  /** Which of this server's leases others have asked for, and the keys of the parcels addressed to its records. */
  poll(): Promise<{ wanted: string[]; parcels: string[] }>;
  /**
   * The other servers that are running. With `fence`, those whose leases have run out lose them, so that none can
   * wake and write. Without this function, no save can be made or restored.
   */
  others?(fence: boolean): Promise<string[]>;
}
