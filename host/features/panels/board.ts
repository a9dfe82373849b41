import * as z from "zod";
import { anyValue, callback } from "../../../sandbox/schemas.js";
import { fail } from "../../errors.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import type { BaseHost } from "../../kernel/mods/index.js";
import { type Channel, type Net, netOf, refuse, type Reply, unknownPlayer } from "../../kernel/net/index.js";
import { judge, STALE } from "./events.js";
import { type Hear, Panel } from "./panel.js";
import { type Described, nameOf, readControls } from "./reading.js";
import { PANELS_CHANNEL, type PanelEvent, type PanelsShape } from "./shape.js";

/** What sandbox/panel-changes.ts makes of a description. */
export const changeSchema = z.strictObject({
  base: z.tuple([z.int(), z.int()]).optional(),
  root: z.int(),
  controls: z.string(),
  opens: z.boolean(),
  hear: callback([z.int(), z.string(), anyValue, z.boolean()]).optional(),
});
type Change = z.output<typeof changeSchema>;

const eventSchema = z.object({
  panel: z.int(),
  control: z.int(),
  revision: z.int(),
  value: z.union([z.string(), z.number(), z.boolean()]).optional(),
  submit: z.boolean().optional(),
});

const FUEL_PER_CONTROL = 900;
const FUEL_PER_VIEWER = 100;
const FUEL_PER_CHAR = 2;
const CHARS_PER_VIEWER_FUEL = 16;
const USES_PER_SECOND = 20;

const placeOf = (author: Author, id: string, player: string | undefined): string =>
  JSON.stringify([author.id, id, player]);

/** All the panels of one host, and who is shown each. */
export class Board {
  private readonly bySerial = new Map<number, Panel>();
  private readonly byPlace = new Map<string, Panel>();
  private readonly unreserve = new Map<Panel, () => void>();
  private readonly chars = new WeakMap<Author, number>();
  private readonly net: Net;
  private readonly channel: Channel<PanelsShape>;
  private lastSerial = 0;

  constructor(private readonly host: BaseHost) {
    this.net = netOf(host);
    this.channel = this.net.channel<PanelsShape>(PANELS_CHANNEL, {
      left: ({ id }) => this.removePlayer(id),
      requests: {
        use: {
          payload: eventSchema,
          perSecond: USES_PER_SECOND,
          handle: ({ id }, event) => this.use(id, event),
        },
        close: { payload: z.int(), handle: ({ id }, serial) => this.closeByPlayer(id, serial) },
      },
    });
  }

  describe(author: Author, change: Change): Reply<{ revision: [number, number] }> {
    const { limits } = this.host;
    const { base, hear } = change;
    const controls = readControls(change.controls, (count) => {
      if (count > limits.panelControls)
        fail("over-quota", `A panel may have ${limits.panelControls} controls (panelControls).`);
      author.charge(count * FUEL_PER_CONTROL + change.controls.length * FUEL_PER_CHAR);
    });
    const panel = base ? this.bySerial.get(base[0]) : this.create(author, change, controls);
    if (panel && "ok" in panel) return (hear?.release(), panel);
    if (base) hear?.release();
    if (panel?.author !== author || (base && panel.revision !== base[1])) return STALE;
    if (!base) this.add(panel, change, controls);
    else if (controls.length > 0) this.change(panel, change, controls);
    if (change.opens) {
      const closers = [...panel.closedBy];
      panel.closedBy.clear();
      for (const player of closers) this.mask(panel, player);
    }
    return { ok: true, revision: [panel.serial, panel.revision] };
  }

  /** Without a player, takes away everyone's panel. With one, closes whichever they are shown. */
  close(author: Author, id: string, player?: string): boolean {
    const panel =
      player === undefined
        ? this.byPlace.get(placeOf(author, id, undefined))
        : this.shownTo(author, id, player);
    if (!panel) return false;
    if (this.closeFor(panel, player)) author.request(panel.hear, 0, "", [], true);
    this.releaseIfGone(panel);
    return true;
  }

  isOpen(author: Author, id: string, player?: string): boolean {
    return player === undefined
      ? this.byPlace.has(placeOf(author, id, undefined))
      : !!this.shownTo(author, id, player);
  }

  removeAuthor(author: Author): void {
    for (const panel of this.bySerial.values()) if (panel.author === author) this.remove(panel);
  }

  private create(
    author: Author,
    { root, hear }: Change,
    controls: readonly Described[],
  ): Panel | Extract<Reply, { ok: false }> {
    const props = controls.find(({ id }) => id === root)?.props;
    if (!props || !hear) fail("bad-panel", "That is not a panel.");
    if (props.type !== "panel")
      fail("bad-panel", `The outermost control must be a <panel>. Found ${nameOf(props)}.`);
    const { id, player } = props;
    if (player !== undefined && !this.net.player(player)) return unknownPlayer(player);
    const serial = ++this.lastSerial;
    return new Panel(author, id!, player, serial, hear as Hear, (suffix, value) => {
      const key = `${serial}${suffix}` as `${number}`;
      if (player === undefined) this.channel.share(key, value as never);
      else this.channel.set(player, key, value as never);
    });
  }

  private add(panel: Panel, change: Change, controls: readonly Described[]): void {
    const { author, id, player } = panel;
    const old = this.byPlace.get(placeOf(author, id, player));
    if (old) {
      this.remove(old);
      this.releaseIfGone(old);
    }
    const what = player === undefined ? "panels for everyone" : `panels for the player ${player}`;
    const unreserve = author.reserve(what, this.host.limits.panelsPerMod);
    try {
      this.change(panel, change, controls);
    } catch (error) {
      unreserve();
      throw error;
    }
    this.unreserve.set(panel, unreserve);
    this.bySerial.set(panel.serial, panel);
    this.byPlace.set(placeOf(author, id, player), panel);
    this.remask(panel);
  }

  private change(panel: Panel, { root }: Change, controls: readonly Described[]): void {
    const { author } = panel;
    const { limits } = this.host;
    const others = (this.chars.get(author) ?? 0) - panel.chars;
    const sent = panel.change(root, controls, limits, limits.panelCharsPerMod - others);
    this.chars.set(author, others + panel.chars);
    const viewers = panel.player === undefined ? this.net.players().length : 1;
    author.charge(FUEL_PER_VIEWER + Math.ceil((viewers * sent) / CHARS_PER_VIEWER_FUEL));
  }

  private shownTo(author: Author, id: string, player: string): Panel | undefined {
    const panel =
      this.byPlace.get(placeOf(author, id, player)) ?? this.byPlace.get(placeOf(author, id, undefined));
    return panel?.closedBy.has(player) || !this.net.player(player) ? undefined : panel;
  }

  private seenBy(player: string, serial: number): Panel | undefined {
    const panel = this.bySerial.get(serial);
    return panel && this.shownTo(panel.author, panel.id, player) === panel ? panel : undefined;
  }

  /** Hides everyone's panel from a player who has closed it or has their own, and shows it otherwise. */
  private mask(shared: Panel, player: string): void {
    const hidden = this.bySerial.has(shared.serial) && !this.seenBy(player, shared.serial);
    this.channel.set(player, `${shared.serial}`, hidden ? false : undefined);
  }

  /** For a panel that has come or gone. */
  private remask(panel: Panel): void {
    const shared =
      panel.player === undefined ? panel : this.byPlace.get(placeOf(panel.author, panel.id, undefined));
    if (!shared) return;
    const players = panel.player === undefined ? this.net.players().map(({ id }) => id) : [panel.player];
    panel.author.charge(players.length * FUEL_PER_VIEWER);
    for (const player of players) this.mask(shared, player);
  }

  private remove(panel: Panel): void {
    const { author } = panel;
    this.bySerial.delete(panel.serial);
    this.byPlace.delete(placeOf(author, panel.id, panel.player));
    this.unreserve.get(panel)?.();
    this.unreserve.delete(panel);
    this.chars.set(author, this.chars.get(author)! - panel.chars);
    panel.withdraw();
    this.remask(panel);
  }

  private releaseIfGone(panel: Panel): void {
    if (!this.bySerial.has(panel.serial)) panel.hear.release();
  }

  /** Says whether the panel is gone for all. Closing one's own does not bring out everyone's from under it. */
  private closeFor(panel: Panel, player: string | undefined): boolean {
    const shared = this.byPlace.get(placeOf(panel.author, panel.id, undefined));
    if (player !== undefined) shared?.closedBy.add(player);
    const gone = panel.player === player;
    if (gone) this.remove(panel);
    else this.mask(panel, player!);
    return gone;
  }

  private tellClosed(panel: Panel, player: string): void {
    panel.author.request(panel.hear, panel.root, "onClose", [player], this.closeFor(panel, player));
    this.releaseIfGone(panel);
  }

  private closeByPlayer(player: string, serial: number): Reply {
    const panel = this.seenBy(player, serial);
    if (!panel) return STALE;
    this.tellClosed(panel, player);
    return { ok: true };
  }

  private removePlayer(player: string): void {
    for (const panel of [...this.bySerial.values()])
      if (panel.player === player && this.bySerial.has(panel.serial)) this.tellClosed(panel, player);
    for (const { closedBy } of this.bySerial.values()) closedBy.delete(player);
  }

  private use(player: string, event: PanelEvent): Reply {
    const panel = this.seenBy(player, event.panel);
    const verdict = panel ? judge(panel, event) : STALE;
    if (typeof verdict !== "string") return verdict ?? { ok: true };
    const args = event.value === undefined ? [player] : [player, event.value];
    const outcome = panel!.author.request(panel!.hear, event.control, verdict, args, false);
    return outcome.ok ? { ok: true } : refuse("host-error", "That did not work.");
  }
}
