import type { Dispose } from "../../sandbox/capability.js";
import { type Net, netOf } from "../net/index.js";
import { Agenda } from "./agenda.js";
import type { Draft } from "./draft.js";
import { type Ledger, vetoed } from "./ledger.js";
import { isStackId } from "./names.js";
import { type InventoryRefusal, refusal, refuse, type Result } from "./refusals.js";
import { covered } from "./rules.js";
import type { Scope } from "./scope.js";
import { mapKeys } from "./settings.js";
import type { OpenOptions } from "./shapes.js";
import { outermost, tally } from "./tree.js";

/** One inventory, with its bags, open for one player. */
export interface Opening {
  readonly player: string;
  readonly id: string;
  readonly mod: string | undefined;
  readonly readOnly: boolean;
  readonly closesAtMs: number;
  /** Rises with each opening. */
  readonly order: number;
  readonly search:
    { total?: number | undefined; limits: Record<string, number>; taken: Map<string, number> } | undefined;
  /** Gives back what the mod that opened it holds for it. */
  release?: Dispose;
}

const OPENINGS_PER_MOD = 10_000;

function put(
  index: Map<string, Map<string, Opening>>,
  outer: string,
  inner: string,
  opening?: Opening,
): void {
  const openings = index.get(outer) ?? new Map<string, Opening>();
  if (opening) openings.set(inner, opening);
  else openings.delete(inner);
  if (openings.size > 0) index.set(outer, openings);
  else index.delete(outer);
}

/** Which players have which inventories open, and so may see and change them. */
export class Viewers {
  readonly byPlayer = new Map<string, Map<string, Opening>>();
  /** The players whose view may have changed. */
  readonly stale = new Set<string>();
  private readonly byInventory = new Map<string, Map<string, Opening>>();
  private readonly timeouts = new Agenda<Opening>();
  private readonly net: Net;
  /** Closed where no hook could run. */
  private readonly untold: Opening[] = [];
  private count = 0;

  constructor(private readonly ledger: Ledger) {
    this.net = netOf(ledger.host);
    ledger.watchers.push((id) => {
      for (const opening of this.byInventory.get(id)?.values() ?? []) {
        if (this.isEntitled(opening)) this.touch(opening.player);
        else this.end(opening);
      }
    });
  }

  of(id: string): string[] {
    return [...(this.byInventory.get(id)?.keys() ?? [])];
  }

  isWatched(id: string): boolean {
    return this.of(id).some((player) => this.net.player(player)?.connected);
  }

  hasOwnerHere(id: string, connected: boolean): boolean {
    const { owner } = this.ledger.containers.get(id)!.settings;
    const player = typeof owner === "string" ? this.net.player(owner) : undefined;
    return player !== undefined && (player.connected || !connected);
  }

  open(
    scope: Scope,
    player: string,
    inventory: string,
    { readOnly = false, timeoutMs, search }: OpenOptions = {},
  ): Result {
    const { ledger } = this;
    const container = ledger.read(scope, (draft) => draft.find(inventory, "write"));
    if (!container) return refusal("unknown-inventory");
    if (isStackId(container.id)) return refusal("no-access", "A bag opens with the inventory that holds it.");
    const limits = mapKeys(search?.limits ?? {}, (item) => scope.item(item));
    const opening: Opening = {
      player,
      id: container.id,
      mod: scope.mod?.id,
      readOnly,
      closesAtMs: ledger.host.timeMs + (timeoutMs ?? Infinity),
      order: ++this.count,
      search: search && { total: search.total, limits, taken: new Map() },
    };
    const refused = this.isEntitled(opening) ? this.askAccess(opening) : refusal("no-access");
    if (refused || !this.isEntitled(opening)) return refused ?? refusal("changed");
    const others = [...(this.byPlayer.get(player)?.values() ?? [])].filter(
      ({ mod, id }) => mod === opening.mod && id !== opening.id,
    );
    if (others.length >= ledger.limits.openInventoriesPerPlayer) return refusal("too-many-open");
    if (scope.mod) {
      const giveBack = ledger.kernel.reserve(scope.mod, "inventories open for players", OPENINGS_PER_MOD);
      opening.release = scope.mod.own(() => {
        giveBack();
        this.end(opening);
      });
    }
    const replaced = this.byPlayer.get(player)?.get(opening.id);
    this.start(opening);
    if (replaced) this.retire(replaced);
    else ledger.host.fire(ledger.hooks.opened, { player, inventory: opening.id });
    return { ok: true };
  }

  /** Without an inventory, it closes all that the caller could have opened. */
  close(scope: Scope, player: string, inventory?: string): void {
    const only = inventory === undefined ? undefined : scope.inventory(inventory);
    if (only !== undefined) scope.require("write", only);
    for (const opening of [...(this.byPlayer.get(player)?.values() ?? [])]) {
      if (only === undefined ? scope.may("write", opening.id) : opening.id === only) this.end(opening);
    }
    this.tell();
  }

  /** Closes an inventory for the time that it is away. The function returned opens it as it was. */
  suspend(id: string): () => void {
    const openings = [...(this.byInventory.get(id)?.values() ?? [])].filter(({ mod }) => mod === undefined);
    const present = openings.filter(({ player }) => this.net.player(player));
    for (const opening of present) this.remove(opening);
    return () => {
      for (const opening of present) {
        if (this.net.player(opening.player) && this.isEntitled(opening)) this.start(opening);
      }
    };
  }

  /** How the player has the inventory that holds this container open, if they have. */
  openingOf(player: string, id: string): Opening | undefined {
    const { containers, host } = this.ledger;
    const container = containers.get(id);
    const opening = container && this.byPlayer.get(player)?.get(outermost(containers, container).id);
    return opening && opening.closesAtMs > host.timeMs ? opening : undefined;
  }

  askAccess({ player, id }: Opening): InventoryRefusal | undefined {
    const verdict = this.ledger.host.fire(this.ledger.hooks.access, { player, inventory: id });
    return verdict.ok ? undefined : { ...vetoed(verdict), reason: "no-access" };
  }

  /** Lets a draft only take from a searched inventory, and no more than the search allows. */
  limitSearch(draft: Draft, { id, search }: Opening): void {
    if (!search) return;
    const { catalog, containers } = this.ledger;
    const taken = new Map(search.taken);
    draft.guards.push(() => {
      for (const change of draft.changes) {
        if (change.to === id) refuse("no-access", "You may only take from there.");
        if (change.from !== id) continue;
        const bag = containers.get(change.id!);
        const contents = bag?.settings.sealed ? [] : tally(containers, bag);
        for (const [item, count] of [[change.item, change.count] as const, ...contents]) {
          taken.set(item, (taken.get(item) ?? 0) + count);
        }
      }
      const overall = [...taken.values()].reduce((sum, count) => sum + count, 0);
      const past = ([entry, limit]: [string, number]): boolean => covered(catalog, entry, taken) > limit;
      if (overall > (search.total ?? Infinity) || Object.entries(search.limits).some(past))
        refuse("take-limit");
    });
    draft.effects.push(() => (search.taken = taken));
  }

  touch(player: string): void {
    this.stale.add(player);
    this.net.flushSoon();
  }

  tick(): void {
    for (const opening of this.timeouts.due(this.ledger.host.timeMs)) this.end(opening);
    this.tell();
  }

  private isEntitled({ id, player, search }: Opening): boolean {
    const container = this.ledger.containers.get(id);
    return (
      container !== undefined && (search !== undefined || (container.settings.owner ?? player) === player)
    );
  }

  private start(opening: Opening): void {
    const { player, id, closesAtMs } = opening;
    put(this.byPlayer, player, id, opening);
    put(this.byInventory, id, player, opening);
    if (closesAtMs < Infinity) this.timeouts.set(opening, closesAtMs);
    this.touch(player);
  }

  private remove({ player, id }: Opening): void {
    put(this.byPlayer, player, id);
    put(this.byInventory, id, player);
    this.touch(player);
  }

  private retire(opening: Opening): void {
    this.timeouts.set(opening, undefined);
    opening.release?.();
  }

  private end(opening: Opening): void {
    if (this.byPlayer.get(opening.player)?.get(opening.id) !== opening) return;
    this.remove(opening);
    this.retire(opening);
    this.untold.push(opening);
  }

  private tell(): void {
    for (const { player, id } of this.untold.splice(0)) {
      this.ledger.host.fire(this.ledger.hooks.closed, { player, inventory: id });
    }
  }
}
