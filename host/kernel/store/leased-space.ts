import { fail } from "../../errors.js";
import type { Text } from "./changes.js";
import { messageOf } from "./failures.js";
import { decodeValue, encodeValue, escapeKey, PARCELS, randomId, storedKey, unescapeKey } from "./format.js";
import type { Acquired, LeasedSpace, LeaseListener, Parcel } from "./journal.js";
import { keysThrough, readThrough, unwrittenIn } from "./reading.js";
import { StoredSpace } from "./space.js";
import { backoffMs, sleep } from "./timing.js";
import type { Writer } from "./writer.js";

/** The record that a lease or a parcel's key names. */
export function addressOf(name: string): { space: string; key: string } {
  const [space = "", key = ""] = name.split("\t");
  return { space, key: unescapeKey(key) };
}

/** Ids that no other run of any server makes, and that sort in the order of sending. */
function parcelIds(): () => string {
  const run = randomId();
  const started = Date.now().toString(36).padStart(9, "0");
  let count = 0;
  return () => `${started}-${run}-${(count++).toString(36).padStart(8, "0")}`;
}

export class Leases<Data, Content> extends StoredSpace<Data> implements LeasedSpace<Data, Content> {
  private readonly held = new Set<string>();
  /** For each held record that has parcels, their texts by their keys. */
  private readonly inboxes = new Map<string, Map<string, string>>();
  /** Claimed records whose parcels have not been looked for yet. */
  private readonly claimed: string[] = [];
  private readonly nextParcelId = parcelIds();

  constructor(
    writer: Writer,
    name: string,
    private readonly listener: LeaseListener,
  ) {
    super(writer, name);
  }

  async acquire(keys: readonly string[], { waitMs = 0 } = {}): Promise<Acquired<Data>[]> {
    keys.forEach(storedKey);
    const deadline = performance.now() + waitMs;
    for (let round = 0; ; round++) {
      const last = performance.now() >= deadline || !this.writer.connection.cluster;
      const answers = await this.writer.turns.request((abandoned) =>
        this.take(keys, waitMs > 0, last, abandoned),
      );
      if (answers) return answers;
      await sleep(Math.min(backoffMs(Math.min(round, 4)), Math.max(0, deadline - performance.now())));
    }
  }

  claim(key: string): void {
    if (this.held.has(key)) return;
    const lease = this.leaseOf(key);
    const changes = this.writer.changes();
    if (this.writer.connection.cluster && !this.writer.keepLease(lease)) changes.claims.add(lease);
    this.held.add(key);
    this.lookForParcels(key);
  }

  holds(key: string): boolean {
    return this.held.has(key);
  }

  release(key: string): void {
    if (!this.held.delete(key)) return;
    this.inboxes.delete(key);
    this.giveBack([key], true);
  }

  send(key: string, content: Content): void {
    const id = `${this.leaseOf(key)}\t${this.nextParcelId()}`;
    const text = encodeValue(content);
    this.writer.changes().set(PARCELS, id, text);
    if (this.file(id, text)) queueMicrotask(() => this.announce(key));
  }

  parcels(key: string): Parcel<Content>[] {
    return [...(this.inboxes.get(key) ?? [])].flatMap(([id, text]) => {
      try {
        return { content: decodeValue<Content>(text, PARCELS, id), accept: () => this.accept(key, id) };
      } catch (cause) {
        this.writer.warn("store-damaged", messageOf(cause));
        return [];
      }
    });
  }

  async addressees(keys?: readonly string[]): Promise<string[]> {
    if (this.writer.connection.cluster) await this.writer.drain();
    return this.writer.turns.request(async () => {
      const ids = await (keys ? this.parcelKeys(keys) : keysThrough(this.writer, PARCELS, `${this.name}\t`));
      return [...new Set(ids.map((id) => addressOf(id).key))];
    });
  }

  /** Reads those of these parcels that are news, and tells the listener. Call it in turn. */
  async receive(ids: readonly string[]): Promise<void> {
    const news = ids.filter((id) => !this.inboxes.get(addressOf(id).key)?.has(id)).sort();
    const texts = await readThrough(this.writer, PARCELS, news);
    const filed = news.filter((id, index) => this.file(id, texts[index]));
    for (const key of new Set(filed.map((id) => addressOf(id).key))) this.announce(key);
  }

  wanted(key: string): void {
    if (this.held.has(key)) this.writer.notify(() => this.listener.wanted?.(key));
    else this.giveBack([key]);
  }

  forgetAll(): void {
    this.held.clear();
    this.inboxes.clear();
  }

  protected override change(key: string, text: Text): void {
    if (!this.held.has(key)) fail("not-held", `This server does not hold "${key}" of "${this.name}".`);
    super.change(key, text);
  }

  /** One try at all the leases. Gives nothing if some are held elsewhere and there is time for another. */
  private async take(
    keys: readonly string[],
    ask: boolean,
    last: boolean,
    abandoned: () => boolean,
  ): Promise<Acquired<Data>[] | undefined> {
    const { cluster } = this.writer.connection;
    const leases = keys.map((key) => this.leaseOf(key));
    if (cluster) await this.writer.settle();
    let holders: Map<string, string> | undefined;
    try {
      holders = await cluster?.acquire(leases, ask);
      if (holders?.size && !last) return undefined;
      const ids = await this.parcelKeys(keys);
      const parcels = await readThrough(this.writer, PARCELS, ids);
      const texts = await readThrough(this.writer, this.name, keys.map(escapeKey));
      if (abandoned()) return undefined;
      const answers = keys.map((key, index) => this.hold(key, texts[index], holders?.get(leases[index]!)));
      ids.forEach((id, index) => this.file(id, parcels[index]));
      this.fileUnwritten();
      return answers;
    } finally {
      // The store may count leases as ours that nobody here will use.
      this.giveBack(keys.filter((key, index) => !this.held.has(key) && !holders?.has(leases[index]!)));
    }
  }

  private hold(key: string, text: string | undefined, server: string | undefined): Acquired<Data> {
    if (server !== undefined) {
      return { ok: false, reason: "held-elsewhere", message: `The server "${server}" has "${key}".`, server };
    }
    try {
      const value = text === undefined ? undefined : decodeValue<Data>(text, this.name, key);
      this.writer.keepLease(this.leaseOf(key));
      this.held.add(key);
      return { ok: true, value };
    } catch (cause) {
      return { ok: false, reason: "store-damaged", message: messageOf(cause) };
    }
  }

  private async parcelKeys(keys: readonly string[]): Promise<string[]> {
    if (keys.length === 1) return keysThrough(this.writer, PARCELS, `${this.leaseOf(keys[0]!)}\t`);
    const asked = new Set(keys);
    return (await keysThrough(this.writer, PARCELS, `${this.name}\t`)).filter((id) =>
      asked.has(addressOf(id).key),
    );
  }

  /** Catches up with parcels that were sent or accepted here while the store was being read. */
  private fileUnwritten(): void {
    for (const [id, text] of unwrittenIn(this.writer, PARCELS)) {
      const { space, key } = addressOf(id);
      if (space !== this.name) continue;
      if (text === undefined) this.inboxes.get(key)?.delete(id);
      else this.file(id, text);
    }
  }

  /** A record can be sent parcels before it exists. In a cluster, polling finds them. */
  private lookForParcels(key: string): void {
    if (this.writer.connection.cluster) return;
    if (this.claimed.push(key) > 1) return;
    this.writer.turns
      .take(async () => {
        const keys = this.claimed.splice(0);
        if (!this.writer.closed) await this.receive(await this.parcelKeys(keys));
      })
      // They stay in the store, and come with the record's next `acquire`.
      .catch((cause: unknown) => this.writer.warn("store-unavailable", messageOf(cause), cause));
  }

  private file(id: string, text: string | undefined): boolean {
    const { key } = addressOf(id);
    if (text === undefined || !this.held.has(key)) return false;
    this.inboxes.set(key, (this.inboxes.get(key) ?? new Map<string, string>()).set(id, text));
    return true;
  }

  private announce(key: string): void {
    if (this.inboxes.has(key) && !this.writer.closed) this.writer.notify(() => this.listener.parcels?.(key));
  }

  private accept(key: string, id: string): void {
    const inbox = this.inboxes.get(key);
    if (!inbox?.has(id)) fail("not-held", `The parcel for "${key}" was accepted already, or is not held.`);
    this.writer.changes().set(PARCELS, id, undefined);
    inbox.delete(id);
    if (inbox.size === 0) this.inboxes.delete(key);
  }

  private giveBack(keys: readonly string[], wasHeld = false): void {
    if (!this.writer.connection.cluster || this.writer.closed) return;
    for (const lease of keys.map((key) => this.leaseOf(key))) {
      const { releases } = this.writer.changes();
      if (!releases.has(lease)) releases.set(lease, wasHeld);
    }
  }

  private leaseOf(key: string): string {
    return `${this.name}\t${storedKey(key)}`;
  }
}
