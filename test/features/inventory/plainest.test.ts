import { expect, test } from "vitest";
import { refused, world } from "./world.js";

async function armoury(slots = 8) {
  const test = await world();
  const { inventory, give } = test;
  inventory.defineItem({ name: "scope", equip: "sight" });
  inventory.defineItem({ name: "gun", serial: true, attachments: ["sight"], uses: 1, destroyed: true });
  const offers = [
    { item: "gun", sell: 5 },
    { item: "sword", sell: 50, metadata: { enchanted: true } },
    { item: "sword", sell: 5 },
  ];
  await inventory.create("shop", { shop: { currency: "gold", offers } });
  await inventory.create("ann", { slots, equipment: ["hand"] });
  await inventory.create("bob");
  const fitted = give("ann", "gun");
  give(fitted, "scope", 1, { at: { equip: "sight" } });
  return { ...test, fitted };
}

const BY_NAME = {
  remove: (inventory, item) => inventory.remove("ann", item),
  craft: (inventory, item) => inventory.craft("ann", { needs: { [item]: 1 }, makes: { gem: 1 } }),
  sell: (inventory, item) => inventory.sell("shop", "ann", item),
  transfer: (inventory, item) => inventory.transfer("ann", "bob", item),
  move: (inventory, item) => inventory.move("ann", item, { to: "bob" }),
  send: async (inventory, item) => (await inventory.unload("bob"), inventory.send("ann", "bob", item)),
};

test.each(Object.keys(BY_NAME))("%s takes the plainest first", async (call) => {
  const { inventory, give, fitted } = await armoury();
  give("ann", "gun");
  expect(await BY_NAME[call](inventory, "gun")).toMatchObject({ ok: true });
  expect(inventory.items("ann", "gun")).toMatchObject([{ id: fitted }]);
  expect(inventory.count(fitted, "scope")).toBe(1);

  await inventory.load("bob");
  const swords = [
    give("ann", "sword", 1, { metadata: { enchanted: true } }),
    give("ann", "sword", 1, { at: { equip: "hand" } }),
    give("ann", "sword", 1, { metadata: { runes: [] } }),
    give("ann", "sword", 1, { quality: 40 }),
  ];
  while (swords.pop()) {
    expect(await BY_NAME[call](inventory, "sword")).toMatchObject({ ok: true });
    expect(new Set(inventory.items("ann", "sword").map(({ id }) => id))).toEqual(new Set(swords));
  }
  if (call === "sell") expect(inventory.count("ann", "gold")).toBe(5 * 4 + 50);
});

test("using by name wears out the plain one", async () => {
  const { inventory, give, fitted } = await armoury();
  give("ann", "gun");
  inventory.use("ann", "gun");
  expect(inventory.items("ann")).toMatchObject([{ id: fitted }]);
});

test.each([
  ["remove", BY_NAME.remove],
  ["craft", BY_NAME.craft],
  ["sell", BY_NAME.sell],
  ["sell by id", (inventory, _, id) => inventory.sell("shop", "ann", id)],
  ["wearing out", (inventory) => inventory.use("ann", "gun")],
  ["breaking", (inventory, _, id) => inventory.update("ann", id, { quality: 0 })],
])("%s leaves what was fitted to the last gun, even with no room for it", async (_, call) => {
  const { inventory, fitted, changes } = await armoury(1);
  expect(call(inventory, "gun", fitted)).toMatchObject({ ok: true });
  expect([inventory.count("ann", "gun"), inventory.count("ann", "scope")]).toEqual([0, 1]);
  expect(changes.filter(({ type }) => type === "remove")).toMatchObject([{ item: "gun" }]);
});

test("a refused recipe leaves the gun fitted, and removing it by its id takes the scope too", async () => {
  const { inventory, fitted } = await armoury();
  expect(inventory.craft("ann", { needs: { gun: 1, gem: 1 }, makes: {} })).toMatchObject(
    refused("not-enough"),
  );
  expect(inventory.count(fitted, "scope")).toBe(1);
  inventory.remove("ann", fitted);
  expect(inventory.items("ann")).toEqual([]);
});
