import * as z from "zod";
import { Authors } from "../../kernel/mods/for-features/author.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { netOf } from "../../kernel/net/index.js";
import { Actions } from "./actions.js";
import { Bars } from "./bars.js";
import type { Context, Part } from "./context.js";
import { Menus } from "./menus.js";
import { Notifications } from "./notifications.js";
import { Presses } from "./presses.js";
import { Prompts } from "./prompts.js";
import { HUD_CHANNEL, type HudShape } from "./shape.js";
import { Sights } from "./sights.js";

/** One host's HUD. */
export interface Display {
  readonly authors: Authors;
  readonly bars: Bars;
  readonly actions: Actions;
  readonly notifications: Notifications;
  readonly menus: Menus;
  readonly prompts: Prompts;
}

const USES_PER_SECOND = 10;

export const displays = new WeakMap<BaseHost, Display>();

/** Joins the parts to each other, to the channel and to the tick. */
export function createDisplay(host: BaseHost): Display {
  const net = netOf(host);
  const number = z.int().min(0);
  const channel = net.channel<HudShape>(HUD_CHANNEL, {
    disconnected: ({ id }) => presses.release(id),
    left: ({ id }) => parts.forEach((part) => part.removePlayer(id)),
    requests: {
      cancelAction: { payload: number, handle: (player, serial) => actions.cancelByPlayer(player, serial) },
      dismiss: { payload: number, handle: (player, id) => notifications.dismiss(player.id, id) },
      choose: {
        payload: z.object({ serial: number, index: number }),
        perSecond: USES_PER_SECOND,
        handle: (player, { serial, index }) => menus.choose(player, serial, index),
      },
      closeMenu: { payload: number, handle: (player, serial) => menus.closeByPlayer(player, serial) },
      press: {
        payload: z.object({ prompt: z.string(), serial: number, option: number }),
        perSecond: USES_PER_SECOND,
        handle: (player, press) => presses.press(player, press),
      },
      release: { handle: (player) => presses.release(player.id) },
    },
  });
  let serials = 0;
  const context: Context = { host, net, channel, serial: () => ++serials };
  const bars = new Bars(context);
  const actions = new Actions(context);
  const notifications = new Notifications(context);
  const menus = new Menus(context);
  const prompts = new Prompts(context);
  const sights = new Sights(context, prompts);
  const presses = new Presses(context, prompts, sights);
  const parts: Part[] = [
    bars,
    actions,
    notifications,
    menus,
    { removeAuthor: (author) => prompts.removeAuthor(author), removePlayer: (id) => sights.removePlayer(id) },
  ];
  const authors = new Authors(host, (author) => parts.forEach((part) => part.removeAuthor(author)));

  kernelOf(host).extend({
    tick(deltaMs) {
      notifications.tick();
      actions.tick(deltaMs);
      presses.tick(deltaMs);
      menus.tick();
      sights.tick();
      prompts.removeUnwanted();
    },
  });
  const display = { authors, bars, actions, notifications, menus, prompts };
  displays.set(host, display);
  return display;
}
