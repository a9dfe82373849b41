import * as z from "zod";
import {
  type Capability,
  defineCapability,
  defineFunction,
  type Dispose,
  type Mod,
} from "../../../../sandbox/capability.js";
import type { Fields } from "../../../../sandbox/record.js";
import { anyValue, callback } from "../../../../sandbox/schemas.js";
import { fail } from "../../../errors.js";
import { initHook } from "../../hooks/built-in.js";
import { quote } from "../../text/index.js";
import type { ModCallback } from "./callback.js";
import type { Run } from "../running/run.js";
import type { Services } from "../running/services.js";

const name = z.string().max(160).describe("name");
const ownName = z
  .string()
  .regex(/^[\w.-]{1,64}$/)
  .describe("name");
const handler = callback([anyValue]).describe("handler");
const options = z
  .strictObject({ priority: z.number().default(0) })
  .prefault({})
  .describe("options");
const event = anyValue
  .refine(
    (value) => typeof value === "object" && value !== null && !Array.isArray(value),
    "must be an object.",
  )
  .default({})
  .describe("event");

/** Subscribing copies and sorts the hook's list, and so does leaving it. */
const FUEL_PER_HANDLER = 20;

export function hooksCapability({ hooks, limits }: Services): Capability {
  const registers = { what: "hook handlers", max: limits.handlersPerMod };
  function subscribe(
    mod: Mod,
    hookName: string,
    given: unknown,
    priority: number,
    observes: boolean,
  ): Dispose {
    if (hookName === initHook.name && !(mod as Run).starting) {
      fail(
        "bad-argument",
        'The mod has started, so "init" will not come again. Subscribe before the first await.',
      );
    }
    const permission = hooks.find(hookName)?.permission;
    if (permission !== undefined) mod.require(permission);
    const subscriber = Object.assign(given as ModCallback, { label: hookName });
    mod.charge(hooks.size(hookName) * FUEL_PER_HANDLER);
    return hooks.subscribe(hookName, { handler: subscriber, priority, observes, rank: (mod as Run).rank });
  }
  return defineCapability({
    name: "hooks",
    description: "Take part in hooks",
    permission: false,
    functions: {
      on: defineFunction({
        description:
          'Adds a handler to a hook. A higher priority runs first. Another mod\'s hook is named "id:name".',
        args: [name, handler, options],
        fuel: 500,
        registers,
        handler: (mod, hookName, given, { priority }) => subscribe(mod, hookName, given, priority, false),
      }),
      observe: defineFunction({
        description: "Sees a hook's final event, after all of its handlers, unless one refused it.",
        args: [name, handler, options],
        fuel: 500,
        registers,
        handler: (mod, hookName, given, { priority }) => subscribe(mod, hookName, given, priority, true),
      }),
      define: defineFunction({
        description: 'Defines a hook of this mod\'s own, which other mods know as "id:name".',
        args: [ownName, z.enum(["notify", "modify", "veto"]).default("notify").describe("kind")],
        fuel: 5_000,
        registers: { what: "hooks", max: limits.hooksPerMod },
        handler: (mod, own, kind) =>
          hooks.install({ name: `${mod.id}:${own}`, kind, description: "", event: z.object({}) }),
      }),
      fire: defineFunction({
        description:
          "Fires one of this mod's own hooks. A modify hook gives the final event, whose fields keep their types; a veto hook gives `{ ok, reason, mod }`.",
        args: [ownName, event],
        returns: anyValue,
        handler(mod, own, fields) {
          const full = `${mod.id}:${own}`;
          if (!hooks.find(full)) fail("unknown-hook", `Call hooks.define(${quote(own)}) before firing it.`);
          mod.charge(hooks.size(full) * FUEL_PER_HANDLER);
          return hooks.fire(full, fields as Fields) as z.output<typeof anyValue>;
        },
      }),
    },
  });
}
