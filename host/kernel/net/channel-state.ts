/** A key and its value as they go on the wire, so that a value for many players is encoded once. */
export type Entry = string;

export function encodeEntry(key: string, value: unknown): Entry | undefined {
  return value === undefined ? undefined : JSON.stringify([key, value]);
}

const deletionOf = (key: string): Entry => JSON.stringify([key]);

/** Sets or deletes, and says whether that changed anything. */
function put(entries: Map<string, Entry>, key: string, entry: Entry | undefined): boolean {
  if (entries.get(key) === entry) return false;
  if (entry === undefined) entries.delete(key);
  else entries.set(key, entry);
  return true;
}

interface Own {
  entries: Map<string, Entry>;
  changed: Set<string>;
  /** The last shared change that this player was sent. */
  seen: number;
}

/** What one channel shows to each player, and what of it has not been sent yet. */
export class ChannelState {
  private readonly shared = new Map<string, Entry>();
  private readonly owns = new Map<string, Own>();
  /** The shared keys that changed in this round, each with the number of its last change. */
  private readonly sharedChanges = new Map<string, number>();
  private changeCount = 0;
  private roundStart = 0;
  private wholeRound: string | undefined;

  add(player: string): void {
    this.owns.set(player, { entries: new Map(), changed: new Set(), seen: this.changeCount });
  }

  remove(player: string): void {
    this.owns.delete(player);
  }

  set(player: string, key: string, entry: Entry | undefined): boolean {
    const own = this.owns.get(player);
    if (!own || !put(own.entries, key, entry)) return false;
    own.changed.add(key);
    return true;
  }

  share(key: string, entry: Entry | undefined): boolean {
    if (!put(this.shared, key, entry)) return false;
    if (this.owns.size > 0) this.sharedChanges.set(key, ++this.changeCount);
    this.wholeRound = undefined;
    return true;
  }

  /** All that the player is shown, separated by commas. */
  everything(player: string): string {
    const own = this.owns.get(player);
    return own ? [...new Map([...this.shared, ...own.entries]).values()].join() : "";
  }

  /** What changed since `markSent`, separated by commas. */
  changes(player: string): string {
    const own = this.owns.get(player);
    if (!own) return "";
    let text = "";
    if (own.seen < this.changeCount) {
      text =
        own.seen <= this.roundStart ? (this.wholeRound ??= this.sharedSince(0)) : this.sharedSince(own.seen);
      this.restoreHidingKeys(own);
    }
    for (const key of own.changed) {
      const entry = own.entries.get(key) ?? this.shared.get(key) ?? deletionOf(key);
      text = text ? `${text},${entry}` : entry;
    }
    return text;
  }

  markSent(player: string): void {
    const own = this.owns.get(player);
    if (!own) return;
    if (own.changed.size > 0) own.changed.clear();
    own.seen = this.changeCount;
  }

  /** Every player has been sent the changes so far, or is owed a snapshot. */
  endRound(): void {
    if (this.sharedChanges.size > 0) this.sharedChanges.clear();
    this.roundStart = this.changeCount;
    this.wholeRound = undefined;
  }

  private sharedSince(seen: number): string {
    const entries: Entry[] = [];
    for (const [key, change] of this.sharedChanges) {
      if (change > seen) entries.push(this.shared.get(key) ?? deletionOf(key));
    }
    return entries.join();
  }

  /** Shared changes go to everyone alike, so a player's own value for such a key must follow them. */
  private restoreHidingKeys(own: Own): void {
    const fewer = own.entries.size < this.sharedChanges.size ? own.entries : this.sharedChanges;
    for (const key of fewer.keys()) {
      if (own.entries.has(key) && this.sharedChanges.has(key)) own.changed.add(key);
    }
  }
}
