import type { Inventories, ItemDefinition } from "modyard";

export const CART = "cart";
export const CHEST = "chest";
export const STARTING_GEAR = ["pickaxe", "bandage"];

export const packOf = (miner: string): string => `pack:${miner}`;

const ITEMS: ItemDefinition[] = [
  { name: "coal", label: "@game:item.coal", category: "ore", weight: 0.5, price: 1, stack: 20 },
  {
    name: "gold",
    label: "@game:item.gold",
    category: "ore",
    weight: 1,
    price: 5,
    stack: 10,
    rarity: "uncommon",
  },
  {
    name: "crystal",
    label: "@game:item.crystal",
    category: "ore",
    weight: 1,
    price: 12,
    stack: 4,
    size: [1, 2],
    rarity: "rare",
  },
  {
    name: "pickaxe",
    label: "@game:item.pickaxe",
    category: "tool",
    weight: 3,
    size: [1, 3],
    data: { digSpeed: 1 },
  },
  {
    name: "drill",
    label: "@game:item.drill",
    category: "tool",
    weight: 6,
    size: [2, 2],
    rarity: "epic",
    data: { digSpeed: 2 },
  },
  {
    name: "bandage",
    label: "@game:item.bandage",
    description: "@game:item.heals",
    weight: 0.1,
    stack: 5,
    consumed: true,
  },
  { name: "satchel", label: "@game:item.satchel", weight: 1, size: [2, 2], container: { grid: [3, 3] } },
];

/** Defines the game's items, and makes the cart and the chest unless they are stored. */
export async function stock(inventory: Inventories): Promise<void> {
  for (const item of ITEMS) inventory.defineItem(item);
  inventory.defineKind("pack", { label: "@game:pack", grid: [6, 4], maxWeight: 40 });
  await inventory.create(CART, { label: "@game:cart", slots: 200, allow: ["ore"], temporary: true });
  const chest = await inventory.create(CHEST, { label: "@game:chest", grid: [6, 4] });
  if (!chest.ok || !chest.created) return;
  inventory.add(CHEST, "satchel");
  inventory.add(CHEST, "bandage", 4);
  inventory.add(CHEST, "drill");
  inventory.add(CHEST, "pickaxe");
  inventory.add(CHEST, "crystal", 2);
}

/** What the ore in an inventory is worth. */
export function worth(inventory: Inventories, id: string): number {
  const ore = inventory.items(id, "*", { category: "ore" });
  return ore.reduce((sum, { name, count }) => sum + count * (inventory.definition(name)?.price ?? 0), 0);
}
