import type { Dispose } from "../../../sandbox/index.js";
import { fail } from "../../errors.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import { imageUrl, type Player, refuse, type Reply, unknownPlayer } from "../../kernel/net/index.js";
import { quote } from "../../kernel/text/index.js";
import { isConditional, NOT_OFFERED, releaseChoices, select, standingOf } from "./choices.js";
import { type Context, FUEL_PER_VIEWER, type Part, scopedId } from "./context.js";
import { type Composed, MenuOverrides } from "./menu-overrides.js";
import type { MenuDefinition } from "./schemas.js";
import type { MenuItemView } from "./shape.js";

interface Menu {
  readonly author: Author;
  readonly unreserve: Dispose;
  definition: MenuDefinition;
  chars: number;
}

interface Open {
  readonly menu: Menu;
  view: Composed;
  serial: number;
  /** Game time at which it is next shown afresh. */
  dueAtMs: number;
  /** The standings of its items as last sent; undefined if this definition was not sent yet. */
  shown?: string | undefined;
}

const FUEL_PER_CHAR = 0.5;

function release({ items, onClose }: MenuDefinition): void {
  releaseChoices(items);
  onClose?.release();
}

const labelsOf = ({ items }: Composed): string =>
  JSON.stringify(items.map(({ label, author }) => [label, author.id]));

/** Menus, of which a player has one open at most. */
export class Menus implements Part {
  private readonly menus = new Map<string, Menu>();
  private readonly opened = new Map<string, Open>();

  private readonly overrides: MenuOverrides;

  constructor(private readonly context: Context) {
    this.overrides = new MenuOverrides(context.host, this.menus, (id) =>
      this.refresh(this.menus.get(`/${id}`)),
    );
  }

  /** Those who have an earlier menu of this id open see the new one from the next tick. */
  define(author: Author, given: MenuDefinition): void {
    const known = this.menus.get(scopedId(author, given.id));
    try {
      const { definition, chars } = this.withIcons(author, given);
      const unreserve = known?.unreserve ?? author.reserve("menus", this.context.host.limits.menusPerMod);
      if (known) release(known.definition);
      this.menus.set(
        scopedId(author, given.id),
        Object.assign(known ?? { author, unreserve }, { definition, chars }),
      );
    } catch (error) {
      release(given);
      throw error;
    }
    const { chars } = this.menus.get(scopedId(author, given.id))!;
    const viewers = this.touch(author, given.id) + this.refresh(known);
    author.charge(viewers * (FUEL_PER_VIEWER + chars * FUEL_PER_CHAR));
  }

  remove(author: Author, id: string): boolean {
    const menu = this.menus.get(scopedId(author, id));
    if (!menu) return false;
    this.menus.delete(scopedId(author, id));
    for (const [player, open] of this.opened) if (open.menu === menu) this.withdraw(player);
    this.touch(author, id);
    menu.unreserve();
    release(menu.definition);
    return true;
  }

  open(author: Author, player: string, id: string): Reply {
    const menu = this.menus.get(scopedId(author, id));
    if (!menu) return refuse("unknown-menu", `There is no menu ${quote(id)}. Define it first.`);
    if (!this.context.net.player(player)) return unknownPlayer(player);
    const previous = this.opened.get(player);
    if (previous?.menu === menu) return { ok: true };
    const view = this.overrides.compose(menu);
    if (view.hidden) return NOT_OFFERED;
    const open = { menu, view, serial: this.context.serial(), dueAtMs: Infinity };
    this.opened.set(player, open);
    this.show(player, open);
    if (previous) this.tellClosed(previous, player);
    return { ok: true };
  }

  toggle(author: Author, player: string, id: string): Reply {
    const isOpen = this.opened.get(player)?.menu.definition.id === id;
    return isOpen && this.close(author, player) ? { ok: true } : this.open(author, player, id);
  }

  /** Closes the player's menu if it is this author's. */
  close(author: Author, player: string): boolean {
    const open = this.opened.get(player);
    if (!open || (open.menu.author !== author && open.view.standIn?.author !== author)) return false;
    this.withdraw(player);
    this.tellClosed(open, player);
    return true;
  }

  closeByPlayer({ id }: Player, serial: number): Reply {
    const open = this.opened.get(id);
    return open?.serial === serial && this.close(open.menu.author, id) ? { ok: true } : NOT_OFFERED;
  }

  choose({ id }: Player, serial: number, index: number): Reply {
    const open = this.opened.get(id);
    const isCurrent = (): boolean => this.opened.get(id) === open && open?.serial === serial;
    const asked = isCurrent() && open?.view.items[index];
    if (!open || !asked || standingOf(asked, id) !== "enabled" || !isCurrent()) return NOT_OFFERED;
    const { menu } = open;
    const item = open.view.items[index]!;
    if (!item.keepOpen) this.withdraw(id);
    const reply = select(item.author, item, id);
    if (this.opened.get(id) === open) this.show(id, open);
    else if (!item.keepOpen && this.opened.get(id)?.menu !== menu) this.tellClosed(open, id);
    return reply;
  }

  tick(): void {
    if (this.opened.size === 0) return;
    for (const [player, open] of [...this.opened]) {
      if (open.dueAtMs <= this.context.host.timeMs && this.opened.get(player) === open)
        this.show(player, open);
    }
  }

  removeAuthor(author: Author): void {
    for (const menu of this.menus.values())
      if (menu.author === author) this.remove(author, menu.definition.id);
  }

  removePlayer(player: string): void {
    const open = this.opened.get(player);
    if (open) this.close(open.menu.author, player);
  }

  private withIcons(author: Author, given: MenuDefinition): Pick<Menu, "definition" | "chars"> {
    const { limits } = this.context.host;
    let chars = given.text?.length ?? 0;
    const items = given.items.map((item) => {
      const icon = item.icon && author.mod ? imageUrl(author.mod, item.icon, limits) : item.icon;
      chars += item.label.length + (item.description?.length ?? 0) + (icon?.length ?? 0);
      if (author.mod && chars > limits.menuChars) {
        fail("over-quota", `A menu's text and icons may have ${limits.menuChars} characters (menuChars).`);
      }
      return { ...item, icon };
    });
    return { definition: { ...given, items }, chars };
  }

  /** Gives the number of players who see the menu within one of the game's. */
  private touch(author: Author, id: string): number {
    return this.overrides
      .touch(author, id)
      .reduce((sum, user) => sum + this.refresh(this.menus.get(`/${user}`)), 0);
  }

  /** Those who have it open see it afresh at the next tick. Gives their number. */
  private refresh(menu: Menu | undefined): number {
    const viewers = [...this.opened.values()].filter((open) => open.menu === menu);
    if (!menu || viewers.length === 0) return 0;
    const view = this.overrides.compose(menu);
    // A click that is on its way must not land on an item that the player never saw.
    const reworded = view.hidden || labelsOf(viewers[0]!.view) !== labelsOf(view);
    for (const open of viewers) {
      if (reworded) open.serial = this.context.serial();
      Object.assign(open, { view, dueAtMs: 0, shown: undefined });
    }
    return viewers.length;
  }

  private show(player: string, open: Open): void {
    const { host, channel } = this.context;
    const { view, menu } = open;
    if (view.hidden) return void this.close(menu.author, player);
    open.dueAtMs = view.items.some(isConditional) ? host.timeMs + host.limits.hudConditionMs : Infinity;
    const isCurrent = (): boolean => this.opened.get(player) === open && open.view === view;
    const standings = view.items.map((item) => (isCurrent() ? standingOf(item, player) : "hidden"));
    if (!isCurrent() || open.shown === standings.join()) return;
    open.shown = standings.join();
    const items = view.items.flatMap(({ label, description, icon, color }, index): MenuItemView[] =>
      standings[index] === "hidden"
        ? []
        : [{ index, label, description, icon, color, enabled: standings[index] === "enabled" }],
    );
    const { title, text, standIn = menu } = view;
    channel.set(player, "menu", { serial: open.serial, title, text, mod: standIn.author.mod?.id, items });
    menu.author.charge(FUEL_PER_VIEWER + menu.chars * FUEL_PER_CHAR);
  }

  private withdraw(player: string): void {
    this.opened.delete(player);
    this.context.channel.set(player, "menu", undefined);
  }

  private tellClosed({ menu, view }: Open, player: string): void {
    for (const closed of view.standIn ? [view.standIn, menu] : [menu]) {
      const { author, definition } = closed;
      const isDefined = this.menus.get(scopedId(author, definition.id)) === closed;
      if (isDefined && definition.onClose) author.request(definition.onClose, player);
    }
  }
}
