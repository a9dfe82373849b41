import * as z from "zod";
import { type Capability, defineCapability, defineFunction, type Mod } from "../../../sandbox/capability.js";
import { anyValue, callback } from "../../../sandbox/schemas.js";
import { withTraits } from "../../kernel/mods/bridge/catalogue.js";
import type { Authors } from "../../kernel/mods/for-features/author.js";
import { type BaseHost, kernelOf, type RunningMod } from "../../kernel/mods/index.js";
import type { Exports } from "./exports.js";
import type { SharedValues } from "./shared-values.js";

const FUEL_PER_MOD = 10;

const word = z.string().min(1).max(100);
const id = word.describe("id");
const name = word.describe("name");
const key = word.describe("key");

export const sharedListener = callback([anyValue.describe("value")]).describe("listener");

const activeMod = z
  .object({ id: z.string(), version: z.string(), name: z.string().optional() })
  .meta({ title: "ActiveMod" });

const outcome = z.union([
  z.object({ ok: z.literal(true), value: anyValue }),
  z.object({ ok: z.literal(false), reason: z.string(), message: z.string() }),
]);

function describe({ id, version, manifest }: RunningMod): z.output<typeof activeMod> {
  return { id, version, name: manifest.name };
}

export function modsCapability(
  host: BaseHost,
  authors: Authors,
  exports: Exports,
  values: SharedValues,
): Capability {
  function running(mod: Mod): RunningMod[] {
    const mods = kernelOf(host).running();
    mod.charge(mods.length * FUEL_PER_MOD);
    return mods;
  }
  return defineCapability({
    name: "mods",
    description: "Work with other mods: see which are running, call them and share values with them",
    functions: {
      export: defineFunction({
        description:
          "Lets other mods and the game call a function. It gets their input and the calling mod's id, which is " +
          "undefined for the game. It runs with this mod's permissions, so check both. An async one is for `callAsync`.",
        args: [
          name,
          callback([anyValue.describe("input"), z.string().optional().describe("caller")], anyValue).describe(
            "handler",
          ),
        ],
        fuel: 500,
        registers: { what: "exports", max: host.limits.exportsPerMod },
        handler: (mod, own, handler) => exports.add(mod, own, handler),
      }),
      call: defineFunction({
        description:
          "Calls another mod's export with a copy of `input`. Whatever becomes of that mod is an answer: one that " +
          'is absent or stopped gives the reason "not-running".',
        args: [id, name, anyValue.optional().describe("input")],
        returns: outcome,
        handler: (mod, callee, exported, input) => exports.call(mod, callee, exported, input),
      }),
      callAsync: withTraits(
        { needsTicks: true },
        defineFunction({
          description:
            "As `call`, for an export that may be async. The answer comes at the start of a later tick.",
          args: [id, name, anyValue.optional().describe("input")],
          returns: outcome,
          async: true,
          handler: (mod, callee, exported, input) => exports.callAsync(mod, callee, exported, input),
        }),
      ),
      list: defineFunction({
        description: "The mods that are running, in load order.",
        args: [],
        returns: z.array(activeMod),
        handler: (mod) => running(mod).map(describe),
      }),
      get: defineFunction({
        description: "One mod, or undefined if it is not running.",
        args: [id],
        returns: activeMod.optional(),
        handler(mod, wanted) {
          const found = running(mod).find((other) => other.id === wanted);
          return found && describe(found);
        },
      }),
      share: defineFunction({
        description:
          "Publishes a copy of a value for as long as this mod runs. Sharing undefined withdraws it.",
        args: [key, anyValue.describe("value")],
        fuel: 100,
        handler: (mod, own, value) => values.share(mod, own, value),
      }),
      read: defineFunction({
        description:
          'A copy of a value that a mod shares; undefined if it does not, or is not running. The game\'s id is "@game".',
        args: [id, key],
        returns: anyValue,
        handler: (_mod, owner, shared) => values.read(owner, shared),
      }),
      watch: defineFunction({
        description:
          "Follows a shared value, even of a mod that has yet to load. The listener gets the latest at the start " +
          "of the tick after a change, and undefined when the value goes.",
        args: [id, key, sharedListener],
        fuel: 500,
        registers: { what: "watchers", max: host.limits.watchersPerMod },
        handler: (mod, owner, shared, listener) => values.watch(authors.of(mod), owner, shared, listener),
      }),
    },
  });
}
