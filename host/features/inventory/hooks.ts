import * as z from "zod";
import type { Mod } from "../../../sandbox/capability.js";
import { anyValue } from "../../../sandbox/schemas.js";
import { defineHook, type Hook, type HookKind } from "../../kernel/hooks/hook.js";
import { type Access, describeSettings, type Scope } from "./ledger/scope.js";
import { defined, inventorySettings, type Settings } from "./model/settings.js";
import { position } from "./model/shapes.js";

const change = z
  .object({
    type: z.enum(["add", "remove", "move", "update", "use"]),
    action: z
      .string()
      .describe('The call that caused it, such as "transfer" or "buy"; or "expire", "receive".'),
    item: z.string(),
    id: z.string().optional().describe("The stack, unless the items are new."),
    count: z.number(),
    metadata: anyValue,
    oldMetadata: anyValue.optional().describe("What it was, if an update changes it."),
    from: z.string().optional().describe("The outermost inventory that the items are in."),
    fromBag: z.string().optional(),
    fromAt: position.optional(),
    to: z.string().optional().describe("The outermost inventory that they go to."),
    toBag: z.string().optional(),
    toAt: position.optional().describe("Present if a place was chosen."),
    mod: z.string().optional().describe("The mod responsible. Absent for the game and for players."),
    player: z.string().optional(),
    dryRun: z.boolean().optional().describe("True for `canAdd` and `check`: nothing will change."),
  })
  .meta({ title: "InventoryChange" });

const viewing = z.object({ player: z.string(), inventory: z.string() });

const screen = z.object({ player: z.string(), shown: z.boolean() });
const life = z.object({
  inventory: z.string(),
  action: z.string().describe('The call that caused it, such as "create" or "rename".'),
  settings: inventorySettings,
});
const reconfigured = life.extend({ oldSettings: inventorySettings });

export type InventoryChange = z.output<typeof change>;
type Viewing = z.output<typeof viewing>;

/** The hooks of one host's inventories, for `host.on`. Mods subscribe to "inventory.<name>". */
export interface InventoryHooks {
  /** Asked for each stack that a call would change. Any refusal undoes the whole call. */
  beforeChange: Hook<"veto", typeof change>;
  afterChange: Hook<"notify", typeof change>;
  /** Asked when an inventory is opened for a player, and at each of that player's requests. */
  access: Hook<"veto", typeof viewing>;
  opened: Hook<"notify", typeof viewing>;
  closed: Hook<"notify", typeof viewing>;
  /** A player asks for an inventory to be opened. Nothing happens unless a handler opens it. */
  requested: Hook<"notify", typeof viewing>;
  screen: Hook<"notify", typeof screen>;
  created: Hook<"notify", typeof life>;
  configured: Hook<"notify", typeof reconfigured>;
  deleted: Hook<"notify", typeof life>;
}

type Audience<Schema extends z.ZodObject> = Omit<Hook<HookKind, Schema>, "name" | "kind" | "description">;

export function inventoryHooks(scopeOf: (mod: Mod) => Scope): InventoryHooks {
  const changes = (access: Access): Audience<typeof change> => ({
    event: change,
    permission: "inventory",
    visibleTo(mod: Mod, { from, to, item }: InventoryChange): boolean {
      const scope = scopeOf(mod);
      return [from, to, item].some((name) => name !== undefined && scope.may(access, name));
    },
    present(mod: Mod, event: InventoryChange): InventoryChange {
      const scope = scopeOf(mod);
      const [from, to] = [event.from, event.to].map((id) => id && scope.showInventory(id));
      return defined({ ...event, item: scope.showItem(event.item), from, to });
    },
  });
  const viewings = (access: Access): Audience<typeof viewing> => ({
    event: viewing,
    permission: "inventory",
    visibleTo: (mod: Mod, { inventory }: Viewing): boolean => scopeOf(mod).may(access, inventory),
    present: (mod: Mod, { player, inventory }: Viewing): Viewing => ({
      player,
      inventory: scopeOf(mod).showInventory(inventory),
    }),
  });
  type Life = { inventory: string; settings: Settings; oldSettings?: Settings };
  const lives = {
    permission: "inventory",
    visibleTo: (mod: Mod, { inventory }: Life): boolean => scopeOf(mod).may("read", inventory),
    present<Event extends Life>(mod: Mod, event: Event): Event {
      const scope = scopeOf(mod);
      const [settings, oldSettings] = [event.settings, event.oldSettings].map(
        (one) => one && describeSettings(scope, one),
      );
      return defined({ ...event, inventory: scope.showInventory(event.inventory), settings, oldSettings });
    },
  };
  return {
    beforeChange: defineHook({
      name: "inventory.beforeChange",
      kind: "veto",
      description: "A stack is about to change. Return false, or a sentence for the player, to refuse.",
      ...changes("write"),
    }),
    afterChange: defineHook({
      name: "inventory.afterChange",
      kind: "notify",
      description: "A stack has changed.",
      ...changes("read"),
    }),
    access: defineHook({
      name: "inventory.access",
      kind: "veto",
      description:
        "A player opens an inventory, or asks to change one. Return false, or a sentence, to refuse.",
      ...viewings("write"),
    }),
    opened: defineHook({
      name: "inventory.opened",
      kind: "notify",
      description: "An inventory was opened for a player.",
      ...viewings("read"),
    }),
    closed: defineHook({
      name: "inventory.closed",
      kind: "notify",
      description: "An inventory is no longer open for a player.",
      ...viewings("read"),
    }),
    requested: defineHook({
      name: "inventory.requested",
      kind: "notify",
      description:
        "A player asks for an inventory, by any id that they like. Call `open` if they may have it.",
      ...viewings("write"),
    }),
    screen: defineHook({
      name: "inventory.screen",
      kind: "notify",
      description: "A player's inventory screen was shown or hidden.",
      event: screen,
      permission: "inventory",
    }),
    created: defineHook({
      name: "inventory.created",
      kind: "notify",
      description: "An inventory was made. Loading a stored one is not that.",
      event: life,
      ...lives,
    }),
    configured: defineHook({
      name: "inventory.configured",
      kind: "notify",
      description: "An inventory's settings or data have changed.",
      event: reconfigured,
      ...lives,
    }),
    deleted: defineHook({
      name: "inventory.deleted",
      kind: "notify",
      description: "An inventory was deleted.",
      event: life,
      ...lives,
    }),
  };
}
