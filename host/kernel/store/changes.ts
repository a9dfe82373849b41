import type { StoreBatch } from "./store.js";

/** A record's next text, or a function that gives it; undefined deletes the record. */
export type Text = string | (() => string) | undefined;

export function textOf(text: Text): string | undefined {
  return typeof text === "function" ? text() : text;
}

/** What one batch will do. Only the last change to a record is kept, so a store that is down costs bounded memory. */
export class Changes {
  readonly spaces = new Map<string, Map<string, Text>>();
  readonly claims = new Set<string>();
  /** True where the lease was held for certain; false where an attempt to take it may have gone through. */
  readonly releases = new Map<string, boolean>();
  /** For each table changed, what puts it back should the batch be dropped. */
  readonly undo = new Map<object, { before: Map<string, string | undefined>; run(): void }>();
  /** Those who wait for the batch; they get an error if it was dropped. */
  readonly waiters = new Set<(error?: Error) => void>();
  private batch: StoreBatch | undefined;

  constructor(readonly number: number) {}

  get empty(): boolean {
    return this.spaces.size + this.claims.size + this.releases.size === 0;
  }

  set(space: string, key: string, text: Text): void {
    const records = this.spaces.get(space);
    if (records) records.set(key, text);
    else this.spaces.set(space, new Map([[key, text]]));
  }

  forget(space: string, key: string): void {
    const records = this.spaces.get(space);
    if (records?.delete(key) && records.size === 0) this.spaces.delete(space);
  }

  /** Takes every lazy snapshot at one moment. Nothing may be added afterwards. */
  seal(): StoreBatch {
    if (this.batch) return this.batch;
    const records: StoreBatch["records"][number][] = [];
    for (const [space, texts] of this.spaces) {
      for (const [key, text] of texts) records.push({ space, key, text: textOf(text) });
    }
    for (const { space, key, text } of records) this.set(space, key, text);
    const releases = [...this.releases.keys()].filter((lease) => !this.claims.has(lease));
    this.batch = { number: this.number, records, claims: [...this.claims], releases };
    return this.batch;
  }
}
