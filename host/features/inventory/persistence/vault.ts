import { ModyardError } from "../../../errors.js";
import type { Acquired, LeasedSpace, Space } from "../../../kernel/store/index.js";
import { quote } from "../../../kernel/text/index.js";
import type { Draft } from "../ledger/draft.js";
import type { Ledger } from "../ledger/ledger.js";
import { modOf } from "../model/names.js";
import { placeRegardless } from "../ledger/placing.js";
import {
  type Clock,
  readInventory,
  readParcel,
  senderOf,
  type StoredInventory,
  writeInventory,
  writeParcel,
} from "./records.js";
import { type InventoryRefusal, refusal, refusalFrom } from "../refusals.js";
import type { Container, Stack } from "../model/stack.js";
import { outermost, withBags } from "../model/tree.js";

/** What each server keeps for itself: how often it has run, which makes ids unique, and its game time. */
interface ServerState {
  runs: number;
  clockMs: number;
}

interface VaultListener {
  /** Another server asks for an inventory. */
  wanted(id: string): void;
  /** Parcels may be waiting for an inventory that is gone: this one or, without an id, any. */
  mayBeGone(id?: string): void;
}

const CLOCK_SAVE_MS = 5_000;
const NOT_YET = -1;
/** Stands for the game's own `now`, which all servers share. */
const GAME_CLOCK = "*";

export function storeRefusal(thrown: unknown): InventoryRefusal {
  const fromStore = thrown instanceof ModyardError && /^(store-|lease-lost|closed)/.test(thrown.code);
  return fromStore ? refusal("store-failed", thrown.message) : refusalFrom(thrown);
}

/** Keeps the store in step with the ledger. */
export class Vault {
  private readonly saved: LeasedSpace<unknown, unknown>;
  private readonly states: Space<ServerState>;
  private readonly server: string | undefined;
  private starting: Promise<void> | undefined;
  /** As this run found it. */
  private state: ServerState | undefined;
  /** The game time at which the store last went back to a save. */
  private restoredAtMs = 0;
  /** Undefined for as long as the store has no inventory, so that a game without any writes nothing. */
  private stateSavedAtMs: number | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly listener: VaultListener,
  ) {
    const { journal } = ledger.kernel;
    this.server = journal.server;
    this.states = journal.space("inventory-state");
    this.saved = journal.leased("inventories", {
      parcels: (key) => this.deliver(this.idOf(key)),
      wanted: (key) => listener.wanted(this.idOf(key)),
    });
    journal.onLost(() => (this.stateSavedAtMs = this.state && NOT_YET));
    ledger.watchers.push((id, was, stored) => stored || this.save(id, was));
  }

  /** Nothing may be made or loaded before this has resolved. */
  start(): Promise<void> {
    return (this.starting ??= this.states.read("state").then(
      (state) => {
        const { runs, clockMs } = state ?? { runs: 0, clockMs: 0 };
        // Runs never go back, so that an id which the game remembers is not given to another stack.
        this.state = {
          runs: Math.max(runs, this.state ? this.state.runs + 1 : 0),
          clockMs: clockMs - this.restoredAtMs,
        };
        if (state) this.stateSavedAtMs = NOT_YET;
        const run = (this.state.runs + 1).toString(36);
        this.ledger.idPrefix = this.server === undefined ? `#${run}.` : `#${this.server}.${run}.`;
        if (state) this.listener.mayBeGone();
      },
      (error: unknown) => {
        this.starting = undefined;
        throw error;
      },
    ));
  }

  /** Makes `start` read the store anew, after it has gone back to a save. */
  restart(): void {
    this.starting = this.stateSavedAtMs = undefined;
    this.restoredAtMs = this.ledger.host.timeMs;
  }

  /** Saves the game time, by which items decay. */
  saveClock(): void {
    if (this.stateSavedAtMs !== undefined) this.saveState();
  }

  /**
   * Takes the leases of inventories, and makes live those that are stored. The answer has a refusal for each that
   * could not be had. For one that does not exist the lease is kept: make it, or `release` it.
   */
  async fetch(ids: readonly string[], waitMs: number): Promise<(InventoryRefusal | undefined)[]> {
    const answers = await this.saved.acquire(
      ids.map((id) => this.keyOf(id)),
      { waitMs },
    );
    return ids.map((id, index) => this.admit(id, answers[index]!));
  }

  release(id: string): void {
    if (!this.ledger.containers.has(id)) this.saved.release(this.keyOf(id));
  }

  /** Writes an inventory a last time, forgets it and lets other servers have it. */
  unload(id: string): void {
    this.saved.put(this.keyOf(id), this.record(id));
    this.saveState();
    this.ledger.evict(id);
    this.release(id);
  }

  async exists(id: string): Promise<boolean> {
    return (await this.saved.read(this.keyOf(id))) !== undefined;
  }

  /** As it is stored. */
  async ownerOf(id: string): Promise<unknown> {
    const record = (await this.saved.read(this.keyOf(id))) as Partial<StoredInventory> | null | undefined;
    return { ...record?.declared, ...record?.configured }.owner;
  }

  /** The stored ids that start with `prefix`, among those of its owner. */
  async ids(prefix: string): Promise<string[]> {
    const keys = await this.saved.keys(this.keyOf(prefix));
    return keys.filter((key) => key.startsWith("@") === prefix.startsWith("@")).map((key) => this.idOf(key));
  }

  /** Has a draft's commit post stacks that it took out, with their bags. */
  post(draft: Draft, from: string, to: string, stacks: readonly Stack[]): void {
    const sender = outermost(draft, draft.get(from)!);
    const parcel = writeParcel(
      draft,
      sender.settings.temporary ? undefined : this.keyOf(sender.id),
      stacks,
      this.clock(),
    );
    for (const { id, bag } of stacks) if (bag) draft.drop(id);
    draft.effects.push(() => {
      this.saved.send(this.keyOf(to), parcel);
      this.saveState();
      this.listener.mayBeGone(to);
    });
  }

  /** The inventories, of these or of all that this server can load, for which parcels wait. */
  async addressees(ids?: readonly string[]): Promise<string[]> {
    const keys = await this.saved.addressees(ids?.map((id) => this.keyOf(id)));
    return keys.filter((key) => this.isReachable(key)).map((key) => this.idOf(key));
  }

  /** If an inventory is not stored, posts its parcels back. Those whose sender is gone too are `stranded`. */
  async returnParcels(id: string): Promise<{ senders: string[]; stranded: boolean }> {
    const key = this.keyOf(id);
    const outcome = { senders: [] as string[], stranded: false };
    try {
      const [answer] = await this.saved.acquire([key], { waitMs: this.ledger.limits.handOverMs });
      if (!answer!.ok || answer!.value !== undefined) return outcome;
      const stored = new Set<string>();
      for (const from of new Set(this.saved.parcels(key).map(({ content }) => senderOf(content)))) {
        if (from !== undefined && (await this.saved.read(from)) !== undefined) stored.add(from);
      }
      for (const parcel of this.isSavedHere(id) ? [] : this.saved.parcels(key)) {
        const from = senderOf(parcel.content);
        if (from === undefined || !stored.has(from)) {
          outcome.stranded = true;
          continue;
        }
        this.saved.send(from, parcel.content);
        parcel.accept();
        if (this.isReachable(from)) outcome.senders.push(this.idOf(from));
      }
      return outcome;
    } finally {
      // A mod makes its inventories at once, so it may have made this one again meanwhile.
      if (this.isSavedHere(id)) this.deliver(id);
      else this.saved.release(key);
    }
  }

  /** What was sent has left its sender, so no rule or hook may turn it away. */
  deliver(id: string): void {
    const { ledger } = this;
    const key = this.keyOf(id);
    for (const parcel of this.saved.parcels(key)) {
      // A handler that heard of the last parcel may have deleted the inventory.
      if (!this.isSavedHere(id) || !this.saved.holds(key)) return;
      ledger.use(id);
      const unpack = (draft: Draft): void => {
        const { stacks, bags } = readParcel(parcel.content, draft, ledger.catalog, this.clock());
        for (const bag of bags) draft.written.set(bag.id, bag);
        for (const stack of stacks) draft.record("add", stack, stack.count, { to: id });
        for (const stack of stacks) placeRegardless(draft, id, stack);
        draft.effects.push(() => parcel.accept());
      };
      const result = ledger.run(ledger.game, "receive", unpack, { unasked: true, unruled: true });
      if (result.ok) continue;
      const message = `Items sent to ${quote(id)} will wait until it is next loaded. ${result.message}`;
      ledger.kernel.warn({ code: "parcel-waiting", message });
    }
  }

  /** Game time is saved now and then even if nothing changes, or a restart would make food fresher. */
  tick(): void {
    if (this.ledger.host.timeMs - (this.stateSavedAtMs ?? Infinity) >= CLOCK_SAVE_MS) this.saveState();
  }

  /** Another server reads an item's age from when its record was written, so what decays is written again. */
  close(): void {
    const { containers, homes } = this.ledger;
    this.saveClock();
    for (const id of this.server === undefined ? [] : homes.keys()) {
      const root = containers.get(id)!;
      if (withBags(containers, root).some(({ stacks }) => stacks.some(({ decay }) => decay)))
        this.save(id, root);
    }
  }

  private admit(id: string, answer: Acquired<unknown>): InventoryRefusal | undefined {
    const { containers, catalog, kernel } = this.ledger;
    if (containers.has(id)) return undefined;
    if (!answer.ok && answer.reason === "held-elsewhere") return refusal("owned-elsewhere");
    if (answer.ok && !this.saved.holds(this.keyOf(id))) return refusal("store-failed");
    try {
      if (!answer.ok) throw new ModyardError(answer.reason, answer.message);
      if (answer.value !== undefined) {
        this.ledger.admit(readInventory(id, answer.value, containers, catalog, this.clock()));
        this.stateSavedAtMs ??= NOT_YET;
      }
      return undefined;
    } catch (thrown) {
      const message = `The inventory ${quote(id)} was left as it is stored. ${storeRefusal(thrown).message}`;
      this.release(id);
      kernel.warn({ code: "store-damaged", message });
      return refusal("store-failed", message);
    }
  }

  private save(id: string, was: Container | undefined): void {
    const is = this.ledger.containers.get(id);
    if ((is ?? was)!.settings.temporary) return;
    const key = this.keyOf(id);
    if (!was) this.saved.claim(key);
    if (is) this.saved.putLazy(key, () => this.record(id));
    else {
      this.saved.delete(key);
      this.listener.mayBeGone(id);
    }
    this.release(id);
    this.saveState();
  }

  private isSavedHere(id: string): boolean {
    const container = this.ledger.containers.get(id);
    return container !== undefined && !container.settings.temporary;
  }

  /** False for the inventory of a mod on another server. */
  private isReachable(key: string): boolean {
    return this.keyOf(this.idOf(key)) === key;
  }

  private saveState(): void {
    const { timeMs } = this.ledger.host;
    if (this.stateSavedAtMs === timeMs) return;
    this.stateSavedAtMs = timeMs;
    this.states.put("state", { runs: this.state!.runs + 1, clockMs: this.state!.clockMs + timeMs });
  }

  private record(id: string): unknown {
    const { containers } = this.ledger;
    return writeInventory(containers, containers.get(id)!, this.clock());
  }

  private clock(): Clock {
    const nowMs = this.ledger.now();
    if (this.ledger.options.now) return { name: GAME_CLOCK, aheadMs: 0, nowMs };
    return { name: this.server ?? "", aheadMs: this.state!.clockMs, nowMs };
  }

  /** A mod runs on each server, and has its own inventories on each. */
  private keyOf(id: string): string {
    return this.server === undefined || modOf(id) === undefined ? id : `@${this.server}\n${id}`;
  }

  private idOf(key: string): string {
    return key.slice(key.lastIndexOf("\n") + 1);
  }
}
