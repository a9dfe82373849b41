import * as z from "zod";
import { type Capability, defineCapability, defineFunction, type Mod } from "../../../sandbox/capability.js";
import { anyValue, callback } from "../../../sandbox/schemas.js";
import { fail } from "../../errors.js";
import type { Limits } from "../../limits.js";
import { MAX_KEY_CHARS } from "../../kernel/store/index.js";
import type { ModData } from "./mod-data.js";

/** One run of a mod that may use storage. */
export interface Run {
  readonly data: ModData;
  /** The highest version that it has passed to `migrate`. */
  expects: number;
}

const FUEL = { perChar: 2, perKeySeen: 4, perKeySorted: 60, write: 200 };

const key = z.string().max(MAX_KEY_CHARS).describe("key");
const prefix = z.string().max(MAX_KEY_CHARS).optional().describe("prefix");

export function storageCapability(runOf: (mod: Mod) => Run, limits: Limits): Capability {
  function keysOf(mod: Mod, start: string | undefined): string[] {
    const { table } = runOf(mod).data;
    const keys = table.keys(start);
    mod.charge(table.size * FUEL.perKeySeen + keys.length * FUEL.perKeySorted);
    return keys;
  }

  return defineCapability({
    name: "storage",
    description: "Keep its own data between sessions",
    functions: {
      get: defineFunction({
        description: "A copy of the value stored under a key, or undefined.",
        args: [key],
        returns: anyValue,
        handler(mod, name) {
          const { table } = runOf(mod).data;
          mod.charge((table.getText(name)?.length ?? 0) * FUEL.perChar);
          return table.get(name);
        },
      }),
      set: defineFunction({
        description:
          "Stores a copy of any plain data. Throws `over-quota`, changing nothing, if there is no room.",
        args: [key, anyValue.describe("value")],
        fuel: FUEL.write,
        handler: (mod, name, value) => mod.charge(runOf(mod).data.set(name, value) * FUEL.perChar),
      }),
      has: defineFunction({
        description: "Whether anything, even undefined, is stored under a key.",
        args: [key],
        returns: z.boolean(),
        handler: (mod, name) => runOf(mod).data.table.has(name),
      }),
      delete: defineFunction({
        description: "Removes a key, and says whether it was there.",
        args: [key],
        returns: z.boolean(),
        fuel: FUEL.write,
        handler: (mod, name) => runOf(mod).data.delete(name),
      }),
      keys: defineFunction({
        description: "The stored keys, or those that start with a prefix, sorted.",
        args: [prefix],
        returns: z.array(z.string()),
        handler: keysOf,
      }),
      clear: defineFunction({
        description: "Removes every key, or those that start with a prefix, and says how many.",
        args: [prefix],
        returns: z.number(),
        handler: (mod, start) => keysOf(mod, start).filter((name) => runOf(mod).data.delete(name)).length,
      }),
      usage: defineFunction({
        description: "How much is stored, and how much may be.",
        args: [],
        returns: z.object({
          keys: z.number(),
          maxKeys: z.number(),
          chars: z.number().describe("The length of all keys, and of all values as JSON."),
          maxChars: z.number(),
        }),
        handler(mod) {
          const { size, chars } = runOf(mod).data.table;
          return {
            keys: size,
            maxKeys: limits.storageKeysPerMod,
            chars,
            maxChars: limits.storageCharsPerMod,
          };
        },
      }),
      migrate: defineFunction({
        description:
          "Runs `step`, once ever, if the stored data's version is below `version`, and says whether it did. " +
          "`step` gets the old version, 0 at first. If it fails, storage is put back and this throws. " +
          "Call it at the top of the script, once for each version, in rising order.",
        args: [
          z.int().min(1).describe("version"),
          callback([z.number().describe("from")], anyValue).describe("step"),
        ],
        returns: z.boolean(),
        fuel: FUEL.write,
        handler(mod, version, step) {
          try {
            return migrate(runOf(mod), version, (from) => {
              const outcome = step.call(from);
              if (!outcome.ok)
                fail("migration-failed", `Migration ${version} was undone: ${outcome.message}`);
            });
          } finally {
            step.release();
          }
        },
      }),
    },
  });
}

function migrate(run: Run, version: number, step: (from: number) => void): boolean {
  const { data } = run;
  if (data.migrating) fail("bad-argument", "storage.migrate cannot be called from inside a migration.");
  if (version <= run.expects) {
    fail("bad-argument", `Migration ${version} comes after ${run.expects}. Give them in rising order.`);
  }
  const from = data.version;
  if (from < version) data.migrate(version, () => step(from));
  run.expects = version;
  return from < version;
}
