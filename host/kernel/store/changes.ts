import type { StoreBatch } from "./store.js";

/** A record's next text, or a function that gives it; undefined deletes the record. */
export type Text = string | (() => string) | undefined;

export function textOf(text: Text): string | undefined {
  return typeof text === "function" ? text() : text;
}

const spaceOf = (lease: string): string => lease.slice(0, lease.indexOf("\t"));

/** What one batch will do. Only the last change to a record is kept, so a store that is down costs bounded memory. */
export class Changes {
  readonly spaces = new Map<string, Map<string, Text>>();
  readonly claims = new Set<string>();
  /** True where the lease was held for certain; false where an attempt to take it may have gone through. */
  readonly releases = new Map<string, boolean>();
  /** For the space of each table changed, what puts it back should the batch be dropped. */
  readonly undo = new Map<string, { before: Map<string, string | undefined>; run(): void }>();
  /** Those who wait for the batch; they get an error if it was dropped. */
  readonly waiters = new Set<(error?: Error) => void>();
  /** For each space, those that were changed in one synchronous run with it, or with one of those. */
  private readonly groups = new Map<string, Set<string>>();
  private firstOfRun: string | undefined;
  private batch: StoreBatch | undefined;

  get empty(): boolean {
    return this.spaces.size + this.claims.size + this.releases.size === 0;
  }

  /** How many records the batch has, once it is sealed. */
  get size(): number {
    return this.batch?.records.length ?? 0;
  }

  set(space: string, key: string, text: Text): void {
    this.touch(space);
    const records = this.spaces.get(space);
    if (records) records.set(key, text);
    else this.spaces.set(space, new Map([[key, text]]));
  }

  forget(space: string, key: string): void {
    this.touch(space);
    const records = this.spaces.get(space);
    if (records?.delete(key) && records.size === 0) this.spaces.delete(space);
  }

  /** Takes every lazy snapshot at one moment. Nothing may be added afterwards. */
  seal(nextNumber: () => number): StoreBatch {
    if (this.batch) return this.batch;
    const records: StoreBatch["records"][number][] = [];
    for (const [space, texts] of this.spaces) {
      for (const [key, text] of texts) records.push({ space, key, text: textOf(text) });
    }
    for (const { space, key, text } of records) this.spaces.get(space)!.set(key, text);
    const releases = [...this.releases.keys()].filter((lease) => !this.claims.has(lease));
    this.batch = { number: nextNumber(), records, claims: [...this.claims], releases };
    return this.batch;
  }

  /** One space of each group that can be written without the others. */
  parts(): string[] {
    const leased = [...this.claims, ...this.releases.keys()].map(spaceOf);
    const groups = [...this.spaces.keys(), ...leased].map((space) => this.groupOf(space));
    return [...new Set(groups)].map(([first]) => first!);
  }

  /** Moves a space's changes, and all that must be written with them, into a batch of their own. */
  takePart(space: string): Changes {
    const part = new Changes();
    const group = this.groupOf(space);
    const move = <Value>(from: Map<string, Value>, to: Map<string, Value>, isLease = false): void => {
      for (const [key, value] of from) {
        if (group.has(isLease ? spaceOf(key) : key) && from.delete(key)) to.set(key, value);
      }
    };
    move(this.spaces, part.spaces);
    move(this.undo, part.undo);
    move(this.groups, part.groups);
    move(this.releases, part.releases, true);
    for (const lease of this.claims) {
      if (group.has(spaceOf(lease)) && this.claims.delete(lease)) part.claims.add(lease);
    }
    return part;
  }

  /** Takes in an earlier batch that was certainly not written, so that later changes can replace what it holds. */
  absorb(earlier: Changes): void {
    for (const [space, texts] of earlier.spaces) {
      for (const [key, text] of this.spaces.get(space) ?? []) texts.set(key, text);
      this.spaces.set(space, texts);
    }
    for (const [space, undo] of earlier.undo) {
      for (const [key, text] of this.undo.get(space)?.before ?? []) {
        if (!undo.before.has(key)) undo.before.set(key, text);
      }
      this.undo.set(space, undo);
    }
    for (const [lease, wasHeld] of earlier.releases) {
      // The release of a lease that it claimed was passed on to this batch when it was sealed.
      if (earlier.claims.has(lease)) continue;
      if (!this.claims.has(lease)) this.releases.set(lease, wasHeld);
      else if (wasHeld) this.claims.delete(lease);
    }
    for (const lease of earlier.claims) this.claims.add(lease);
    for (const [space, [first]] of earlier.groups) this.link(space, first!);
    for (const waiter of earlier.waiters) this.waiters.add(waiter);
  }

  private touch(space: string): void {
    if (this.firstOfRun === space) return;
    if (this.firstOfRun !== undefined) return this.link(this.firstOfRun, space);
    this.firstOfRun = space;
    void Promise.resolve().then(() => (this.firstOfRun = undefined));
  }

  private groupOf(space: string): Set<string> {
    if (!this.groups.has(space)) this.groups.set(space, new Set([space]));
    return this.groups.get(space)!;
  }

  private link(one: string, other: string): void {
    const group = this.groupOf(one);
    if (group.has(other)) return;
    for (const space of this.groupOf(other)) this.groups.set(space, group.add(space));
  }
}
