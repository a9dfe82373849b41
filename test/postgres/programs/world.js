import { addInventory, createHost } from "modyard";
import { postgresStore } from "modyard/node";

export const PLAYERS = ["ann", "bob", "cat", "dan", "eve", "fay"];
export const LEASE_MS = 600;

/** Turns gold in its till into a number in its storage, and back. */
const bank = {
  "mod.json": JSON.stringify({
    id: "bank",
    version: "1.0.0",
    api: 1,
    permissions: ["storage", "inventory", "inventory.read", "inventory.write"],
  }),
  "main.js": `import { hooks, inventory, storage } from "modyard/mod";
    inventory.create("till", { slots: 100 });
    hooks.on("tick", () => {
      const gold = storage.get("gold") ?? 0;
      if (Math.random() < 0.5) inventory.remove("till", "gold", 2).ok && storage.set("gold", gold + 2);
      else gold > 0 && inventory.add("till", "gold", 1).ok && storage.set("gold", gold - 1);
    });`,
};

export async function openWorld(url, schema, server) {
  const store = postgresStore(url, { schema, server, leaseMs: LEASE_MS });
  const host = await createHost({ store, limits: { writeDelayMs: 10, handOverMs: 1_000 } });
  const inventory = addInventory(host);
  inventory.defineItem({ name: "gold", stack: 50 });
  inventory.defineItem({ name: "sword", stack: 1 });
  inventory.defineItem({ name: "pouch", stack: 1, container: { slots: 2 } });
  await host.load([{ files: bank }], { grant: "all" });
  return { host, inventory };
}
