import type { Mod } from "../../../sandbox/index.js";
import type { BaseHost } from "../../kernel/mods/index.js";
import type { Reply } from "../../kernel/net/index.js";
import { displays } from "./display.js";

export { promptKeyBinders } from "./prompt-keys.js";
export { promptControl } from "./shape.js";

/** Opens menus on behalf of the mod that defined them, or of the game if `mod` is undefined. */
export interface MenuOpener {
  open(mod: Mod | undefined, player: string, menu: string): Reply;
  /** Closes the menu if the player has it open, and otherwise opens it. */
  toggle(mod: Mod | undefined, player: string, menu: string): Reply;
}

/** Undefined while the host has no HUD, so ask at the time of use. */
export function menusOf(host: BaseHost): MenuOpener | undefined {
  const display = displays.get(host);
  if (!display) return undefined;
  const { authors, menus } = display;
  return {
    open: (mod, player, menu) => menus.open(mod ? authors.of(mod) : authors.game, player, menu),
    toggle: (mod, player, menu) => menus.toggle(mod ? authors.of(mod) : authors.game, player, menu),
  };
}
