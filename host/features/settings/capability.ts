import * as z from "zod";
import { type Capability, defineCapability, defineFunction, type Mod } from "../../../sandbox/capability.js";
import { anyValue, callback } from "../../../sandbox/schemas.js";
import { fail } from "../../errors.js";
import type { BaseHost } from "../../kernel/mods/index.js";
import { netOf, type Refusal, replySchema, unknownPlayer } from "../../kernel/net/index.js";
import type { AllSettings } from "./all-settings.js";
import type { ModSettings } from "./mod-settings.js";

/** A change may send the whole form to a player, and a wrong key is compared with every right one. */
const FUEL = { write: 1_000, perDeclaredChar: 4 };

const key = z.string().max(100).describe("key");
const player = z.string().optional().describe("player");

export function settingsCapability(host: BaseHost, all: AllSettings): Capability {
  function declaring(mod: Mod, name: string): ModSettings {
    const settings = all.of(mod.id);
    if (settings.find(name)) return settings;
    mod.charge(settings.chars * FUEL.perDeclaredChar);
    return fail("unknown-setting", settings.unknown(name).message!);
  }
  /** Were any id accepted, a mod could fill the store with players of its own invention. */
  function absent(id: string | undefined): Refusal | undefined {
    return id === undefined || netOf(host).player(id) ? undefined : unknownPlayer(id);
  }
  return defineCapability({
    name: "settings",
    description: "Use its own settings",
    permission: false,
    functions: {
      get: defineFunction({
        description:
          "The value of a setting that mod.json declares. Give `player` for one that each player has.",
        args: [key, player],
        returns: anyValue,
        handler(mod, name, id) {
          const settings = declaring(mod, name);
          if (settings.find(name)!.scope === "player" && !id)
            fail(
              "bad-argument",
              `Each player has their own "${name}", so give settings.get the player's id.`,
            );
          return settings.get(name, id);
        },
      }),
      set: defineFunction({
        description:
          "Saves a value for the world, or for a player who is here. One that does not fit is refused.",
        args: [key, anyValue.describe("value"), player],
        returns: replySchema,
        fuel: FUEL.write,
        handler(mod, name, value, id) {
          const settings = declaring(mod, name);
          mod.charge(settings.chars * FUEL.perDeclaredChar);
          return absent(id) ?? settings.set(name, value, id);
        },
      }),
      reset: defineFunction({
        description: "Forgets the saved value, so that the default applies.",
        args: [key, player],
        returns: replySchema,
        fuel: FUEL.write,
        handler(mod, name, id) {
          const settings = declaring(mod, name);
          mod.charge(settings.chars * FUEL.perDeclaredChar);
          return absent(id) ?? settings.reset(name, id);
        },
      }),
      watch: defineFunction({
        description: "Calls the listener when the setting changes, with the player's id if it is a player's.",
        args: [key, callback([anyValue.describe("value"), player]).describe("listener")],
        fuel: 500,
        registers: { what: "watchers", max: host.limits.watchersPerMod },
        handler(mod, name, listener) {
          declaring(mod, name);
          return all.watchOne(mod.id, name, listener);
        },
      }),
    },
  });
}
