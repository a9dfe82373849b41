import type { Dispose } from "../../../../sandbox/capability.js";
import { type Net, netOf } from "../../../kernel/net/index.js";
import { Agenda } from "../model/agenda.js";
import type { Ledger } from "../ledger/ledger.js";
import { isStackId, PILE } from "../model/names.js";
import { type InventoryRefusal, refusal, type Result, vetoed } from "../refusals.js";
import type { Scope } from "../ledger/scope.js";
import { mapKeys } from "../model/settings.js";
import type { OpenOptions } from "../model/shapes.js";
import { outermost, type Tree } from "../model/tree.js";

/** One inventory, with its bags, open for one player. */
export interface Opening {
  readonly player: string;
  readonly id: string;
  readonly mod: string | undefined;
  readonly label: string | undefined;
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

/** The game gave it to the player for good, and they would have no way to get it back; or it lies at their feet. */
export function isClosable(tree: Tree, { id, player, mod }: Opening): boolean {
  return !id.startsWith(PILE) && (mod !== undefined || tree.get(id)?.settings.owner !== player);
}

/** Which players have which inventories open, and so may see and change them. */
export class Viewers {
  readonly byPlayer = new Map<string, Map<string, Opening>>();
  /** The players whose view may have changed. */
  readonly stale = new Set<string>();
  /** The players who await a reply, which must not overtake the change that it reports. */
  readonly asking = new Set<string>();
  /** The players who have their inventory screen up. */
  readonly screens = new Set<string>();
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
        if (this.isEntitled(opening) && !this.showsTooMuch(opening)) this.touch(opening.player);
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
    { label, readOnly = false, timeoutMs, search }: OpenOptions = {},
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
      label,
      readOnly,
      closesAtMs: ledger.host.timeMs + (timeoutMs ?? Infinity),
      order: ++this.count,
      search: search && { total: search.total, limits, taken: new Map() },
    };
    const refused = this.isEntitled(opening) ? this.askAccess(opening) : refusal("no-access");
    if (refused || !this.isEntitled(opening)) return refused ?? refusal("changed");
    if (this.besides(opening).length >= ledger.limits.openInventoriesPerPlayer)
      return refusal("too-many-open");
    if (this.showsTooMuch(opening)) return refusal("too-large");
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
    if (!replaced && isClosable(ledger.containers, opening)) this.setScreen(scope, player, true);
    return { ok: true };
  }

  /** Hiding the screen closes all that both the player and the caller could close. */
  setScreen(scope: Scope, player: string, shown: boolean): void {
    const { containers, host, hooks } = this.ledger;
    const changes = shown
      ? !this.screens.has(player) && !!this.net.player(player)
      : this.screens.delete(player);
    if (changes && shown) this.screens.add(player);
    for (const opening of shown ? [] : [...(this.byPlayer.get(player)?.values() ?? [])])
      if (isClosable(containers, opening) && scope.may("write", opening.id)) this.end(opening);
    this.tell();
    if (!changes) return;
    this.touch(player);
    host.fire(hooks.screen, { player, shown });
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

  touch(player: string): void {
    this.stale.add(player);
    this.net.flushSoon();
  }

  tick(): void {
    for (const opening of this.timeouts.due(this.ledger.host.timeMs)) this.end(opening);
    this.tell();
  }

  /** What else the same mod, or the game, has open for the same player. */
  private besides({ player, mod, id }: Opening): Opening[] {
    return [...(this.byPlayer.get(player)?.values() ?? [])].filter(
      (other) => other.mod === mod && other.id !== id,
    );
  }

  private showsTooMuch(opening: Opening): boolean {
    if (opening.mod === undefined) return false;
    const { containers, limits } = this.ledger;
    const shown = [opening, ...this.besides(opening)];
    return shown.reduce((sum, { id }) => sum + (containers.get(id)?.chars ?? 0), 0) > limits.shownCharsPerMod;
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
