import { type Capability, defineCapability, defineFunction, z } from "modyard";
import { heal } from "./miners.js";
import type { World } from "./world.js";

/** What mods may do in this game, beside its hooks. */
export function crewCapability({ miners }: World): Capability {
  return defineCapability({
    name: "crew",
    description: "See and heal the miners",
    functions: {
      list: defineFunction({
        description: "Every miner. One whose health is 0 is knocked out.",
        args: [],
        returns: z.array(
          z.object({ id: z.string(), name: z.string(), health: z.number(), maxHealth: z.number() }),
        ),
        handler: () =>
          [...miners.values()].map(({ id, name, health, maxHealth }) => ({ id, name, health, maxHealth })),
      }),
      heal: defineFunction({
        description: "Heals a miner who is standing and hurt, and says whether it did.",
        args: [z.string().describe("miner"), z.number().min(0).describe("amount")],
        returns: z.boolean(),
        handler: (_mod, id, amount) => heal(miners.get(id), amount),
      }),
    },
  });
}
