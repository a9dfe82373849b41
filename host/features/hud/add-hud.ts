import type { BaseHost } from "../../kernel/mods/index.js";
import { offerPlayers, type Reply } from "../../kernel/net/index.js";
import { hudCapability } from "./capability.js";
import type { HudAction, HudBar, Menu, NotifyOptions, WorldPrompt } from "./declarations.js";
import { createDisplay } from "./display.js";
import {
  actionSchema,
  barSchema,
  menuSchema,
  notificationTextSchema,
  notifySchema,
  promptSchema,
} from "./schemas.js";

/** The game's own things on players' screens. Mods have the same functions, and ids of their own. */
export interface Hud {
  /** Adds a bar, or changes the fields given. A player's own bar starts from everyone's, and hides it. */
  setBar(bar: HudBar): Reply;
  getBar(id: string, player?: string): HudBar | undefined;
  removeBar(id: string, player?: string): boolean;
  /** Shows a player a bar that fills over time. It replaces the game's earlier action for them. */
  startAction(player: string, action: HudAction): Reply;
  cancelAction(player: string): boolean;
  notify(text: string, options?: NotifyOptions): Reply;
  /** Adds a menu, or replaces the one of this id, even while it is open. */
  defineMenu(menu: Menu): void;
  removeMenu(id: string): boolean;
  /** Opens a menu in place of the one that the player has open. */
  openMenu(player: string, id: string): Reply;
  /** False if none of the game's menus was open. */
  closeMenu(player: string): boolean;
  /** Puts a prompt in the world, or replaces the one of this id. Gives the id. */
  setPrompt(prompt: WorldPrompt): string;
  removePrompt(id: string): boolean;
}

/** Gives players a HUD, and offers mods the capabilities `hud` and `players`. */
export function addHud(host: BaseHost): Hud {
  const display = createDisplay(host);
  const { authors, bars, actions, notifications, menus, prompts } = display;
  const { game } = authors;
  offerPlayers(host);
  host.offer(hudCapability(display));
  return {
    setBar: (bar) => bars.set(game, authors.fromGame("hud.setBar", barSchema, bar)),
    getBar: (id, player) => bars.get(game, id, player),
    removeBar: (id, player) => bars.remove(game, id, player),
    startAction: (player, action) =>
      actions.start(game, player, authors.fromGame("hud.startAction", actionSchema, action)),
    cancelAction: (player) => actions.cancel(game, player),
    notify: (text, options = {}) =>
      notifications.add(
        game,
        authors.fromGame("hud.notify", notificationTextSchema, text),
        authors.fromGame("hud.notify", notifySchema, options),
      ),
    defineMenu: (menu) => menus.define(game, authors.fromGame("hud.defineMenu", menuSchema, menu)),
    removeMenu: (id) => menus.remove(game, id),
    openMenu: (player, id) => menus.open(game, player, id),
    closeMenu: (player) => menus.close(game, player),
    setPrompt: (prompt) => prompts.set(game, authors.fromGame("hud.setPrompt", promptSchema, prompt)),
    removePrompt: (id) => prompts.remove(game, id),
  };
}
