import type { Author } from "../../kernel/mods/for-features/author.js";
import { Allowance, refuse, type Reply, unknownPlayer } from "../../kernel/net/index.js";
import { type Context, FUEL_PER_VIEWER, type Part } from "./context.js";
import type { NotifySettings } from "./schemas.js";

interface Shown {
  readonly id: number;
  readonly author: Author;
  readonly endsAtMs: number;
}

interface Tray {
  shown: Shown[];
  readonly allowances: WeakMap<Author, Allowance>;
}

const DEFAULT_MS = 5_000;
const BURST_SECONDS = 4;

export class Notifications implements Part {
  private readonly trays = new Map<string, Tray>();
  private nextEndMs = Infinity;

  constructor(private readonly context: Context) {}

  add(
    author: Author,
    text: string,
    { to, kind = "info", durationMs = DEFAULT_MS }: NotifySettings = {},
  ): Reply {
    const { net, host, channel } = this.context;
    if (typeof to === "string" && !net.player(to)) return unknownPlayer(to);
    const named = to === undefined ? net.players().map(({ id }) => id) : [...new Set([to].flat())];
    author.charge(named.length * FUEL_PER_VIEWER);
    const present = named.filter((player) => net.player(player));
    const receivers = present.filter((player) => this.mayNotify(author, player));
    const shown = { id: this.context.serial(), author, endsAtMs: host.timeMs + durationMs };
    channel.set(receivers, `notification:${shown.id}`, { id: shown.id, text, kind, mod: author.mod?.id });
    for (const player of receivers) {
      const tray = this.trayOf(player).shown;
      if (tray.push(shown) > host.limits.notificationsShown) this.dismiss(player, tray[0]!.id);
    }
    this.nextEndMs = Math.min(this.nextEndMs, shown.endsAtMs);
    if (receivers.length === present.length) return { ok: true };
    return refuse("rate-limited", "A player was not shown this: the mod is past notificationsPerSecond.");
  }

  dismiss(player: string, id: number): void {
    this.removeWhere(player, (shown) => shown.id === id);
  }

  tick(): void {
    const { timeMs } = this.context.host;
    if (timeMs < this.nextEndMs) return;
    this.nextEndMs = Infinity;
    for (const [player, tray] of this.trays) {
      this.removeWhere(player, (shown) => shown.endsAtMs <= timeMs);
      for (const { endsAtMs } of tray.shown) this.nextEndMs = Math.min(this.nextEndMs, endsAtMs);
    }
  }

  removeAuthor(author: Author): void {
    for (const player of this.trays.keys()) this.removeWhere(player, (shown) => shown.author === author);
  }

  removePlayer(player: string): void {
    this.trays.delete(player);
  }

  private trayOf(player: string): Tray {
    const tray = this.trays.get(player) ?? { shown: [], allowances: new WeakMap() };
    this.trays.set(player, tray);
    return tray;
  }

  private mayNotify(author: Author, player: string): boolean {
    if (!author.mod) return true;
    const { limits, timeMs } = this.context.host;
    const { allowances } = this.trayOf(player);
    const perSecond = limits.notificationsPerSecond;
    if (!allowances.has(author)) allowances.set(author, new Allowance(perSecond, perSecond * BURST_SECONDS));
    return allowances.get(author)!.take(timeMs);
  }

  private removeWhere(player: string, isOver: (shown: Shown) => boolean): void {
    const tray = this.trays.get(player);
    if (!tray) return;
    for (const { id } of tray.shown.filter(isOver))
      this.context.channel.set(player, `notification:${id}`, undefined);
    tray.shown = tray.shown.filter((shown) => !isOver(shown));
  }
}
