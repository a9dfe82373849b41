import type { InventoryChange } from "../hooks.js";
import type { Ledger } from "../ledger/ledger.js";
import { modOf } from "../model/names.js";
import type { Stack } from "../model/stack.js";

/** An inventory that items came from. It is `gone` once it is deleted, even if its id is used again. */
export interface Source {
  readonly id: string;
  gone: boolean;
}

type Share = [source: Source, count: number];

/** For one inventory: how many of which goods came from where. */
type Account = Map<string, Map<Source, number>>;

const goodsOf = (item: string, metadata: unknown): string => `${item}\n${JSON.stringify(metadata)}`;

/** Takes up to `count` off an account, from `preferred` first. `keys` are a stack's id, and its goods. */
function withdraw(account: Account, keys: readonly string[], count: number, preferred?: Source): Share[] {
  const taken: Share[] = [];
  for (const key of keys) {
    const shares = account.get(key);
    while (shares && shares.size > 0 && count > 0) {
      const source = preferred && shares.has(preferred) ? preferred : shares.keys().next().value!;
      const held = shares.get(source)!;
      const part = Math.min(count, held);
      if (part < held) shares.set(source, held - part);
      else shares.delete(source);
      taken.push([source, part]);
      count -= part;
    }
    if (shares?.size === 0) account.delete(key);
  }
  return taken;
}

/** Remembers where the items in mods' temporary inventories came from. */
export class Deposits {
  /** Only of inventories that have been given something which their mod did not make there. */
  private readonly accounts = new Map<string, Account>();
  private readonly sources = new Map<string, Source>();
  /** The inventories that the commit under way has deleted, and whether each was a mod's temporary one. */
  private readonly deleted = new Map<string, boolean>();

  constructor(private readonly ledger: Ledger) {
    ledger.watchers.push((id, was, stored) => {
      if (!was || ledger.containers.has(id) || (stored && !was.settings.temporary)) return;
      if (stored) this.forget(id);
      else this.deleted.set(id, was.settings.temporary === true && modOf(id) !== undefined);
    });
    ledger.recorders.push((changes) => {
      for (const change of changes) this.note(change);
      if (this.deleted.size === 0) return;
      for (const id of this.deleted.keys()) this.forget(id);
      this.deleted.clear();
    });
  }

  /** Whether anything in an inventory may be other than its mod's own making. */
  has(id: string): boolean {
    return this.accounts.has(id);
  }

  /** Gives, for each stack of an inventory that it is asked about in turn, where its items came from. */
  tracer(id: string): (stack: Stack) => Share[] {
    const account: Account = new Map();
    for (const [key, shares] of this.accounts.get(id) ?? []) account.set(key, new Map(shares));
    return (stack) => withdraw(account, [stack.id, goodsOf(stack.name, stack.metadata.fields)], stack.count);
  }

  private isFleeting(id: string | undefined): id is string {
    if (id === undefined || modOf(id) === undefined) return false;
    return this.ledger.containers.get(id)?.settings.temporary ?? this.deleted.get(id) ?? false;
  }

  private note({ from, to, id = "", item, metadata, count, type, mod, player }: InventoryChange): void {
    if (from === to || type === "use") return;
    const left = from === undefined ? undefined : this.accounts.get(from);
    const arrives = this.isFleeting(to);
    if (!left && !arrives) return;
    const goods = goodsOf(item, metadata);
    const shares = left ? withdraw(left, [id, goods], count, this.sources.get(to ?? "")) : [];
    if (!arrives) return;
    if (from !== undefined && !this.isFleeting(from)) shares.push([this.sourceOf(from), count]);
    if (!left && shares.length === 0 && mod === modOf(to) && player === undefined) return;
    const account: Account = this.accounts.get(to) ?? new Map();
    this.accounts.set(to, account);
    // What stacks loses its id when it merges, and is known by its name and metadata instead.
    const key = this.ledger.catalog.items.get(item)?.stack === 1 ? id : goods;
    for (const [source, part] of shares) {
      const held = account.get(key) ?? new Map<Source, number>();
      account.set(key, held.set(source, (held.get(source) ?? 0) + part));
    }
  }

  private sourceOf(id: string): Source {
    if (!this.sources.has(id)) this.sources.set(id, { id, gone: false });
    return this.sources.get(id)!;
  }

  private forget(id: string): void {
    const source = this.sources.get(id);
    if (source) source.gone = true;
    this.sources.delete(id);
    if (this.accounts.delete(id) && this.accounts.size === 0) this.sources.clear();
  }
}
