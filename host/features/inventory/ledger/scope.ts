import type { Mod } from "../../../../sandbox/capability.js";
import type { Catalog } from "../catalog/catalog.js";
import { isStackId, MAX_NAME_CHARS, modOf, qualify, unqualified } from "../model/names.js";
import { type Settings, slotCount, withItemNames } from "../model/settings.js";

export const READ_OTHERS = "inventory.read";
export const WRITE_OTHERS = "inventory.write";

export type Access = "read" | "write";

interface Names {
  has(name: string): boolean;
}

/** Who is calling: what names mean to them, and what they may reach. Without a mod, it is the game. */
export class Scope {
  constructor(
    private readonly catalog: Catalog,
    private readonly inventories: Names,
    readonly mod?: Mod | undefined,
    /** The player on whose behalf it is. */
    readonly player?: string | undefined,
  ) {}

  forPlayer(player: string | undefined): Scope {
    return new Scope(this.catalog, this.inventories, this.mod, player);
  }

  /** The full name of something that the caller is making. */
  own(name: string): string {
    if (name.startsWith("@/")) return name.slice(2);
    const complete = name.startsWith("@") || isStackId(name) || name.length > MAX_NAME_CHARS;
    return complete ? name : qualify(this.mod?.id, name);
  }

  item(name: string): string {
    return this.resolve(name.normalize(), this.catalog.items);
  }

  kind(name: string): string {
    return this.resolve(name.normalize(), this.catalog.kinds);
  }

  inventory(name: string): string {
    return this.resolve(name, this.inventories);
  }

  showItem(name: string): string {
    return this.show(name, this.catalog.items);
  }

  showKind(name: string): string {
    return this.show(name, this.catalog.kinds);
  }

  showInventory(id: string): string {
    return this.show(id, this.inventories);
  }

  may(access: Access, fullName: string): boolean {
    const { mod } = this;
    if (!mod || modOf(fullName) === mod.id || mod.has(WRITE_OTHERS)) return true;
    return access === "read" && mod.has(READ_OTHERS);
  }

  /** Throws `not-permitted`. To "write" an item is to make, alter or give behaviour to it. */
  require(access: Access, fullName: string): void {
    if (!this.may(access, fullName)) this.mod!.require(access === "read" ? READ_OTHERS : WRITE_OTHERS);
  }

  /** To a mod, a plain name means its own if there is one, and otherwise the game's. */
  private resolve(name: string, names: Names): string {
    const own = this.own(name);
    return own === name || names.has(own) || !names.has(name) ? own : name;
  }

  private show(fullName: string, names: Names): string {
    const { mod } = this;
    if (!mod) return fullName;
    const plain = unqualified(fullName);
    if (plain === fullName) return names.has(qualify(mod.id, plain)) ? `@/${plain}` : plain;
    if (modOf(fullName) !== mod.id) return fullName;
    return names.has(fullName) || !names.has(plain) ? plain : fullName;
  }
}

/** Settings with names in the caller's own terms. */
export function describeSettings(scope: Scope, settings: Settings): Settings {
  const kind = settings.kind === undefined ? undefined : scope.showKind(settings.kind);
  const slots = settings.grid ? undefined : slotCount(settings);
  const account = settings.shop?.account;
  const shop =
    scope.mod && account && account[0] !== "@"
      ? { ...settings.shop!, account: `@/${account}` }
      : settings.shop;
  return withItemNames({ ...settings, kind, slots, shop }, (item) => scope.showItem(item));
}
