import * as z from "zod";
import {
  type Capability,
  defineCapability,
  defineFunction,
  type Dispose,
  type Mod,
} from "../../../sandbox/capability.js";
import { anyValue, type Value } from "../../../sandbox/schemas.js";
import type { Kernel } from "../../kernel/mods/index.js";
import type { Engine } from "./run/engine.js";

const name = z
  .string()
  .regex(/^[\w-]{1,64}$/, 'use up to 64 letters, digits, "-" and "_".')
  .describe("name");
const key = z.union([z.string().max(256), z.number()]);

export function rulesCapability(engine: Engine, kernel: Kernel, mostFacts: number): Capability {
  const { published } = engine.language.facts;
  const withdrawals = new Map<string, Dispose>();

  function publish(mod: Mod, fact: string, value: number | boolean | null): void {
    const full = published.keyOf(`${mod.id}.${fact}`);
    if (value === null) return withdrawals.get(full)?.();
    if (!withdrawals.has(full)) {
      const release = kernel.reserve(mod, "published facts", mostFacts);
      const withdraw = (): void => {
        release();
        withdrawals.delete(full);
        engine.store.put(published, full, null);
      };
      withdrawals.set(full, mod.own(withdraw));
    }
    engine.store.put(published, full, { value: Number(value) });
  }

  return defineCapability({
    name: "rules",
    description: "Read the values of rule files, and publish facts for them",
    functions: {
      get: defineFunction({
        description:
          'The value in force at a path, such as ["Resupply", "Cost"] or ["Vars", "Danger"]; undefined if there is none.',
        args: [z.union([z.string().max(256), z.array(key).max(16)]).describe("path")],
        returns: anyValue,
        fuel: 600,
        handler(mod, path) {
          const stack = engine.layers.stackAt([path].flat());
          mod.charge(engine.layers.costOf(stack));
          return engine.layers.valueOf(stack) as Value;
        },
      }),
      publish: defineFunction({
        description:
          'Sets a fact that any rule file can read with {"Mutate": "Published", "Name": "your-id.name"}. Null withdraws it.',
        args: [name, z.union([z.number(), z.boolean(), z.null()]).describe("value")],
        fuel: 100,
        handler: publish,
      }),
      time: defineFunction({
        description: "The time of the rules' last step, in seconds.",
        args: [],
        returns: z.number(),
        handler: () => engine.time,
      }),
    },
  });
}
