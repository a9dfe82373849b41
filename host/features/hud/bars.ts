import { fail } from "../../errors.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import { type Reply, unknownPlayer } from "../../kernel/net/index.js";
import { Overridable } from "../../kernel/patches/overridable.js";
import { type BarRow, barRow } from "./overriding.js";
import { type Context, FUEL_PER_VIEWER, type Part, scopedId } from "./context.js";
import type { BarChange } from "./schemas.js";
import type { BarLook, HudShape } from "./shape.js";

type Bar = BarChange & { value: number; max: number; priority: number; smoothMs: number };

/** An author's bars by player, with everyone's under undefined, and then by id. */
type Shelves = Map<string | undefined, Map<string, Bar>>;

const DEFAULTS: Bar = { id: "", value: 0, max: 1, priority: 0, smoothMs: 250 };
const LOOK = ["label", "color", "priority", "smoothMs", "idleMs"] as const;
/** What a mod puts before the id of one of the game's bars. */
const GAMES = "@/";
/** Finer than a pixel, and it keeps a slowly drifting value from being sent every tick. */
const FILL_STEPS = 1_000;
/** Everyone's bar is encoded once, and only copied for each player. */
const FUEL_PER_SHARER = 40;

const lookOf = ({ label, color, priority, smoothMs, idleMs }: Bar): BarLook => ({
  label,
  color,
  priority,
  smoothMs,
  idleMs,
});

export class Bars implements Part {
  private readonly byAuthor = new Map<Author, Shelves>();

  private readonly overridable: Overridable<BarRow>;
  /** The game as an author, once it has set a bar. */
  private game: Author | undefined;

  constructor(private readonly context: Context) {
    this.overridable = new Overridable<BarRow>(context.host, {
      name: "bars",
      schema: barRow,
      late: true,
      ids: () => new Set([...this.gameShelves().values()].flatMap((shelf) => [...shelf.keys()])),
      original: (id) => {
        const bar = this.gameShelves().get(undefined)?.get(id) ?? this.gameBars(id)[0];
        return bar && lookOf(bar);
      },
      changed: (id) => {
        for (const bar of this.gameBars(id)) this.draw(this.game!, bar);
        return context.net.players().length;
      },
    });
  }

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
    const bar = { id, player, value, max, label, color, priority, smoothMs, idleMs };
    shelf.set(id, bar);
    if (!author.mod) {
      this.game = author;
      if (old === DEFAULTS || LOOK.some((field) => bar[field] !== old[field])) this.overridable.touch(id);
    }
    this.draw(author, bar);
    author.charge(player === undefined ? net.players().length * FUEL_PER_SHARER : FUEL_PER_VIEWER);
    return { ok: true };
  }

  get(author: Author, id: string, player?: string): Bar | undefined {
    const mayReadGames = id.startsWith(GAMES) && author.mod && this.overridable.permits(author.mod);
    const bar =
      this.find(author, id, player) ??
      (mayReadGames ? this.game && this.find(this.game, id.slice(GAMES.length), player) : undefined);
    return bar && { ...bar };
  }

  remove(author: Author, id: string, player?: string): boolean {
    if (!this.byAuthor.get(author)?.get(player)?.delete(id)) return false;
    this.show(player, `bar:${scopedId(author, id)}`, undefined);
    this.show(player, `fill:${scopedId(author, id)}`, undefined);
    if (!author.mod) this.overridable.touch(id);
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

  private gameShelves(): Shelves {
    return (this.game && this.byAuthor.get(this.game)) ?? new Map();
  }

  /** Everyone's, and each player's own. */
  private gameBars(id: string): Bar[] {
    return [...this.gameShelves().values()].flatMap((shelf) => shelf.get(id) ?? []);
  }

  private draw(author: Author, bar: Bar): void {
    const { id, player, value, max } = bar;
    const changes = author.mod ? undefined : this.overridable.changes.get(id);
    const { hidden, ...look }: BarRow = { ...lookOf(bar), ...changes };
    const fill = Math.round(Math.min(Math.max(value / max, 0), 1) * FILL_STEPS) / FILL_STEPS;
    this.show(player, `bar:${scopedId(author, id)}`, hidden ? undefined : look);
    this.show(player, `fill:${scopedId(author, id)}`, hidden ? undefined : fill);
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
