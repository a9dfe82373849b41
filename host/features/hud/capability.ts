import * as z from "zod";
import { type Capability, defineCapability, defineFunction } from "../../../sandbox/index.js";
import { playerArgument, replySchema } from "../../kernel/net/index.js";
import type { Display } from "./display.js";
import {
  actionSchema,
  barSchema,
  idSchema,
  menuSchema,
  notificationTextSchema,
  notifySchema,
  promptSchema,
} from "./schemas.js";

const id = idSchema.describe("id");
const optionalPlayer = z.string().optional().describe("player");
const FUEL_PER_CHOICE = 600;

export function hudCapability({
  authors,
  bars,
  actions,
  notifications,
  menus,
  prompts,
}: Display): Capability {
  return defineCapability({
    name: "hud",
    description: "Show bars, notifications, menus and prompts on players' screens",
    functions: {
      setBar: defineFunction({
        description:
          "Adds a bar, or changes the fields given. A player's own bar starts from everyone's, and hides it.",
        args: [barSchema.describe("bar")],
        returns: replySchema,
        fuel: 1_500,
        handler: (mod, bar) => bars.set(authors.of(mod), bar),
      }),
      getBar: defineFunction({
        description:
          'One of the mod\'s bars, as a player or everyone sees it. With the permission "overrides", "@/id" is the game\'s.',
        args: [id, optionalPlayer],
        returns: barSchema.optional(),
        handler: (mod, id, player) => bars.get(authors.of(mod), id, player),
      }),
      removeBar: defineFunction({
        description: "Removes a player's own bar, or everyone's. False if there was none.",
        args: [id, optionalPlayer],
        returns: z.boolean(),
        fuel: 300,
        handler: (mod, id, player) => bars.remove(authors.of(mod), id, player),
      }),
      startAction: defineFunction({
        description:
          "Shows a player a bar that fills over time. It replaces the mod's earlier action for them.",
        args: [playerArgument, actionSchema.describe("action")],
        returns: replySchema,
        fuel: 2_000,
        handler: (mod, player, action) => actions.start(authors.of(mod), player, action),
      }),
      cancelAction: defineFunction({
        description: "Cancels the mod's action for a player. False if there was none.",
        args: [playerArgument],
        returns: z.boolean(),
        handler: (mod, player) => actions.cancel(authors.of(mod), player),
      }),
      notify: defineFunction({
        description: "Shows a short message for a few seconds.",
        args: [notificationTextSchema.describe("text"), notifySchema.optional().describe("options")],
        returns: replySchema,
        fuel: 800,
        handler: (mod, text, options) => notifications.add(authors.of(mod), text, options),
      }),
      defineMenu: defineFunction({
        description: "Adds a menu, or replaces the mod's menu of this id, even while it is open.",
        args: [menuSchema.describe("menu")],
        fuel: 1_500,
        handler(mod, menu) {
          mod.charge(menu.items.length * FUEL_PER_CHOICE);
          menus.define(authors.of(mod), menu);
        },
      }),
      removeMenu: defineFunction({
        description: "Removes a menu, from every screen too. False if there was none.",
        args: [id],
        returns: z.boolean(),
        fuel: 1_000,
        handler: (mod, id) => menus.remove(authors.of(mod), id),
      }),
      openMenu: defineFunction({
        description: "Opens one of the mod's menus for a player, in place of the one that they have open.",
        args: [playerArgument, id],
        returns: replySchema,
        fuel: 1_000,
        handler: (mod, player, id) => menus.open(authors.of(mod), player, id),
      }),
      closeMenu: defineFunction({
        description: "Closes the player's menu. False if none of this mod's was open.",
        args: [playerArgument],
        returns: z.boolean(),
        handler: (mod, player) => menus.close(authors.of(mod), player),
      }),
      setPrompt: defineFunction({
        description: "Puts a prompt in the world, or replaces the mod's prompt of this id. Gives the id.",
        args: [promptSchema.describe("prompt")],
        returns: z.string(),
        fuel: 3_000,
        handler(mod, prompt) {
          mod.charge((prompt.options?.length ?? 0) * FUEL_PER_CHOICE);
          return prompts.set(authors.of(mod), prompt);
        },
      }),
      removePrompt: defineFunction({
        description: "Removes a prompt. False if there was none.",
        args: [id],
        returns: z.boolean(),
        fuel: 500,
        handler: (mod, id) => prompts.remove(authors.of(mod), id),
      }),
    },
  });
}
