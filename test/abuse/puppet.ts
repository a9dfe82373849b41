import { createHost, defineHook, type HostOptions, z } from "modyard";
import { createClient } from "modyard/client";
import { addBuiltIns } from "../../host/built-ins.js";
import { kernelOf } from "../../host/kernel/mods/index.js";

const order = defineHook({
  name: "order",
  kind: "notify",
  description: "",
  event: z.object({ to: z.string(), code: z.string() }),
});

/** Runs the code that it is sent, and logs how that went. */
const script = (id: string) => `import * as api from "modyard/mod";
  let last = () => {};
  const again = () => last();
  api.hooks.on("order", async ({ to, code }) => {
    if (to !== "${id}") return;
    try {
      const result = (last = eval("() => " + code))();
      if (typeof result === "function" && Math.random() < 0.3) result();
      await result;
      console.log("done");
    } catch (error) {
      console.log(error?.code ?? String(error));
    }
  });`;

export function seededRandom(seed: number) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

/** A host with every built-in feature, a player, and a game's inventory, whose mods do as they are told. */
export async function puppetHost(options: HostOptions = {}) {
  const host = await createHost({ hooks: [order], ...options });
  const game = addBuiltIns(host);
  const client = createClient(game.server.connect({ id: "ann", position: [1, 1] }));
  game.inventory.defineItem({ name: "gem", stack: 10 });
  await game.inventory.create("chest", { grid: [4, 4] });
  game.inventory.add("chest", "gem", 7);
  const { capabilities } = kernelOf(host).offered();
  const permissions = capabilities.flatMap((one) => [
    ...(one.permission === false ? [] : [one.name]),
    ...Object.keys(one.permissions ?? {}),
  ]);
  const functions = capabilities.flatMap((capability) =>
    Object.entries(capability.functions).map(([key, { args, permission }]) => ({
      name: `${capability.name}.${key}`,
      args,
      permission: permission ?? capability.permission ?? capability.name,
    })),
  );
  const settings = { level: { type: "integer", default: 1 }, a: { type: "string", scope: "player" } };
  const source = (id: string) => ({
    files: {
      "mod.json": JSON.stringify({ id, version: "1.0.0", api: 1, permissions, settings }),
      "main.js": script(id),
      a: "[]",
    },
  });
  return {
    host,
    game,
    client,
    permissions,
    functions,
    source,
    tell: (to: string, code: string) => host.fire(order, { to, code }),
  };
}
