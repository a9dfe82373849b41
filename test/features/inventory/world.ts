import { addInventory, type HostOptions, type Inventories, type InventoryOptions } from "modyard";
import { testHost } from "../../support/mods.js";

export const ITEMS: Parameters<Inventories["defineItem"]>[0][] = [
  { name: "gold", stack: 1_000_000 },
  { name: "gem", label: "Gem", weight: 0.1, stack: 10, price: 7, category: "valuable", rarity: 3 },
  { name: "watch", weight: 0.2, stack: 30, category: "valuable" },
  { name: "bandage", weight: 0.05, stack: 5, consumed: true },
  { name: "anvil", weight: 5, size: [2, 2] },
  { name: "sword", weight: 2, size: [1, 3], equip: "hand", uses: 3, state: "armed" },
  { name: "bread", weight: 0.5, stack: 10, decayMs: 100_000, consumed: true },
  { name: "pouch", weight: 1, container: { slots: 2 } },
];

/** A host with the items above, and the changes announced so far. */
export async function world(options: HostOptions = {}, inventoryOptions: InventoryOptions = {}) {
  const test = await testHost(options);
  const inventory = addInventory(test.host, inventoryOptions);
  for (const item of ITEMS) inventory.defineItem(item);
  const changes: Record<string, unknown>[] = [];
  test.host.on(inventory.hooks.afterChange, (change) => void changes.push(change));
  return {
    ...test,
    inventory,
    changes,
    /** Adds items that must fit, and gives the first stack's id. */
    give(...args: Parameters<Inventories["add"]>): string {
      const result = inventory.add(...args);
      if (!result.ok) throw new Error(result.message);
      return result.ids[0]!;
    },
    /** Such as ["gem 10 at 0", "anvil 1 at 2,0"], without what is in bags. */
    layout: (id: string) =>
      inventory.items(id, "*", { bags: false }).map(({ name, count, at }) => {
        const cell = at.x === undefined ? "overflow" : `${at.x},${at.y}${at.rotated ? " rotated" : ""}`;
        return `${name} ${count} at ${at.slot ?? at.equip ?? cell}`;
      }),
  };
}

export const refused = (reason: string) => ({ ok: false, reason });
