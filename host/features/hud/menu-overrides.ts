import { fail } from "../../errors.js";
import type { Author } from "../../kernel/mods/for-features/author.js";
import type { BaseHost } from "../../kernel/mods/index.js";
import { Overridable } from "../../kernel/patches/overridable.js";
import { didYouMean, quote } from "../../kernel/text/index.js";
import { type MenuRow, menuRow, patchedItems, rowOfMenu } from "./overriding.js";
import type { MenuDefinition } from "./schemas.js";

export interface Defined {
  readonly author: Author;
  definition: MenuDefinition;
}

/** A menu as players get it. */
export interface Composed {
  readonly title: string;
  readonly text: string | undefined;
  readonly hidden: boolean;
  /** The mod's menu that stands in for the game's. */
  readonly standIn: Defined | undefined;
  readonly items: readonly (MenuDefinition["items"][number] & { author: Author })[];
}

/** What mods make of the game's menus. `menus` has everyone's, by "mod/id", where the game's `mod` is empty. */
export class MenuOverrides {
  private readonly rows: Overridable<MenuRow>;

  constructor(
    host: BaseHost,
    private readonly menus: ReadonlyMap<string, Defined>,
    changed: (id: string) => number,
  ) {
    const own = (mod: { id: string }, id: string): string =>
      menus.has(`${mod.id}/${id}`)
        ? `${mod.id}/${id}`
        : fail("unknown-menu", `The mod has no menu ${quote(id)}. Define it first.`);
    const original = (id: string): MenuRow | undefined => {
      const menu = menus.get(`/${id}`);
      return menu && rowOfMenu(menu.definition);
    };
    this.rows = new Overridable<MenuRow>(host, {
      name: "menus",
      schema: menuRow,
      late: true,
      names: { include: own, replacedBy: own },
      ids: () => [...menus.values()].flatMap(({ author, definition }) => (author.mod ? [] : [definition.id])),
      original,
      objection(id, { items }) {
        const labels = Object.keys(original(id)?.items ?? {});
        const stray = Object.keys(items).find((label) => !labels.includes(label));
        if (stray === undefined) return undefined;
        return `The menu has no item ${quote(stray)}.${didYouMean(stray, labels) || ' To add items, "include" a menu of your own.'}`;
      },
      changed,
    });
  }

  /** Call it when a menu was defined or removed. Gives the ids of the game's menus that show it. */
  touch(author: Author, id: string): string[] {
    if (!author.mod) return (this.rows.touch(id), []);
    const name = `${author.id}/${id}`;
    return [...this.rows.changes].flatMap(([user, { include, replacedBy }]) =>
      replacedBy === name || include?.includes(name) ? [user] : [],
    );
  }

  compose(menu: Defined): Composed {
    const changes = (!menu.author.mod && this.rows.changes.get(menu.definition.id)) || {};
    const standIn = this.menus.get(changes.replacedBy ?? "");
    const { title, text } = standIn?.definition ?? { ...menu.definition, ...changes };
    const base = standIn ?? {
      ...menu,
      definition: { ...menu.definition, items: patchedItems(menu.definition, changes.items) },
    };
    const included = [...new Set(changes.include)].flatMap((name) => this.menus.get(name) ?? []);
    const items = [base, ...included].flatMap(({ author, definition }) =>
      definition.items.map((item) => ({ ...item, author })),
    );
    return { title, text, hidden: changes.hidden ?? false, standIn, items };
  }
}
