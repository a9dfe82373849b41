import { fail } from "../../errors.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import { type Reply, unknownPlayer } from "../../kernel/net/index.js";
import { type Context, FUEL_PER_VIEWER, type Part, scopedId } from "./context.js";
import type { BarChange } from "./schemas.js";
import type { HudShape } from "./shape.js";

type Bar = BarChange & { value: number; max: number; priority: number; smoothMs: number };

/** An author's bars by player, with everyone's under undefined, and then by id. */
type Shelves = Map<string | undefined, Map<string, Bar>>;

const DEFAULTS: Bar = { id: "", value: 0, max: 1, priority: 0, smoothMs: 250 };
/** Finer than a pixel, and it keeps a slowly drifting value from being sent every tick. */
const FILL_STEPS = 1_000;
/** Everyone's bar is encoded once, and only copied for each player. */
const FUEL_PER_SHARER = 40;

export class Bars implements Part {
  private readonly byAuthor = new Map<Author, Shelves>();

  constructor(private readonly context: Context) {}

  set(author: Author, change: BarChange): Reply {
    const { id, player } = change;
    const { net, host } = this.context;
    if (player !== undefined && !net.player(player)) return unknownPlayer(player);
    const shelf = this.shelfOf(author, player);
    if (author.mod && !shelf.has(id) && shelf.size >= host.limits.barsPerMod) {
      fail("over-quota", `A mod may have ${host.limits.barsPerMod} bars for a player (barsPerMod).`);
    }
    const old = this.find(author, id, player) ?? DEFAULTS;
    const { value = old.value, max = old.max, label = old.label, color = old.color } = change;
    const { priority = old.priority, smoothMs = old.smoothMs, idleMs = old.idleMs } = change;
    shelf.set(id, { id, player, value, max, label, color, priority, smoothMs, idleMs });
    const fill = Math.round(Math.min(Math.max(value / max, 0), 1) * FILL_STEPS) / FILL_STEPS;
    this.show(player, `bar:${scopedId(author, id)}`, { label, color, priority, smoothMs, idleMs });
    this.show(player, `fill:${scopedId(author, id)}`, fill);
    author.charge(player === undefined ? net.players().length * FUEL_PER_SHARER : FUEL_PER_VIEWER);
    return { ok: true };
  }

  get(author: Author, id: string, player?: string): Bar | undefined {
    const bar = this.find(author, id, player);
    return bar && { ...bar };
  }

  remove(author: Author, id: string, player?: string): boolean {
    if (!this.byAuthor.get(author)?.get(player)?.delete(id)) return false;
    this.show(player, `bar:${scopedId(author, id)}`, undefined);
    this.show(player, `fill:${scopedId(author, id)}`, undefined);
    return true;
  }

  removeAuthor(author: Author): void {
    for (const [player, shelf] of this.byAuthor.get(author) ?? []) {
      for (const id of shelf.keys()) this.remove(author, id, player);
    }
    this.byAuthor.delete(author);
  }

  removePlayer(player: string): void {
    for (const shelves of this.byAuthor.values()) shelves.delete(player);
  }

  /** The bar that the player sees: their own, or else everyone's. */
  private find(author: Author, id: string, player: string | undefined): Bar | undefined {
    const shelves = this.byAuthor.get(author);
    return shelves?.get(player)?.get(id) ?? shelves?.get(undefined)?.get(id);
  }

  private shelfOf(author: Author, player: string | undefined): Map<string, Bar> {
    const shelves: Shelves = this.byAuthor.get(author) ?? new Map();
    const shelf = shelves.get(player) ?? new Map<string, Bar>();
    this.byAuthor.set(author, shelves.set(player, shelf));
    return shelf;
  }

  private show<Key extends `bar:${string}` | `fill:${string}`>(
    player: string | undefined,
    key: Key,
    value: HudShape["state"][Key] | undefined,
  ): void {
    const { channel } = this.context;
    if (player === undefined) channel.share(key, value);
    else channel.set(player, key, value);
  }
}
