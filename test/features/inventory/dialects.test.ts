import { expect, test } from "vitest";
import { mod } from "../../support/mods.js";
import { refused, world } from "./world.js";

const ANY = 1e11;

async function loaded(items: object, options?: object) {
  const test = await world();
  const { diagnostics } = test.inventory.loadItems(JSON.stringify(items, null, 1), options);
  return { ...test, codes: diagnostics.map(({ code }) => code), diagnostics, of: test.inventory.definition };
}

test("an ox_inventory weapon wears with each shot, and not with time", async () => {
  const { inventory, give, host, codes, of } = await loaded({
    pistol: { durability: 0.1, ammoname: "round" },
  });
  await inventory.create("ann");
  give("ann", "pistol");
  host.tick(60_000);
  inventory.use("ann", "pistol");
  expect(inventory.items("ann")[0].quality).toBeCloseTo(99.9);
  expect([codes, of("pistol").data]).toEqual([[], { durability: 0.1, ammoname: "round" }]);
  inventory.defineItem({ name: "rifle", durability: 0.03, ammoname: "round" });
  expect([of("rifle").uses, of("rifle").decayMs]).toEqual([3334, undefined]);
});

test("ox_inventory's items stack unless they say not, and are used up, wear and spoil as there", async () => {
  const { codes, of } = await loaded({
    nail: {},
    phone: { stack: false, consume: 0 },
    soup: { degrade: 30, decay: true, client: { usetime: 2000, image: "bowl.png" } },
    spray: { consume: 0.3 },
    pills: { consume: 2 },
  });
  expect(["nail", "phone", "soup", "spray"].map((name) => of(name))).toMatchObject([
    { stack: ANY },
    { stack: 1, usable: true },
    { stack: ANY, decayMs: 1_800_000, destroyed: true, consumed: true, image: "bowl.png" },
    { uses: 4 },
  ]);
  expect([of("phone").consumed, codes]).toEqual([undefined, ["item-dialect"]]);
});

test("the sections of ox_inventory's weapons are not items", async () => {
  const { codes, of } = await loaded({
    Weapons: { bat: { durability: 1 }, stone: { throwable: true }, fist: {} },
    Ammo: { round: { weight: 7 } },
    Components: [],
  });
  expect([codes, of("Weapons"), of("Components")]).toEqual([[], undefined, undefined]);
  expect(["bat", "stone", "fist", "round"].map((name) => of(name))).toMatchObject([
    { uses: 100, stack: 1, category: "weapon" },
    { stack: ANY, consumed: true },
    { stack: 1 },
    { stack: ANY, category: "ammo" },
  ]);
});

test("qb-core's items stack unless unique, and can be used if useable", async () => {
  const { codes, of, inventory, give } = await loaded({
    toast: { type: "item", unique: false, useable: true, shouldClose: true, combinable: null },
    card: { unique: 1, useable: 0 },
    dust: {},
  });
  expect([codes, ...["toast", "card", "dust"].map((name) => of(name).stack)]).toEqual([[], ANY, 1, ANY]);
  await inventory.create("ann");
  for (const name of ["toast", "card"]) give("ann", name);
  expect([inventory.use("ann", "toast"), inventory.use("ann", "card")]).toMatchObject([
    { ok: true },
    refused("not-usable"),
  ]);
});

test.each([
  [{ a: { durability: 0.5 } }, { decayMs: 500, stack: 1 }],
  [{ a: { degrade: 5 } }, { stack: 1 }],
  [{ a: {}, b: { stack: false }, c: { stack: 5 } }, { stack: 1 }],
  [{ a: { unique: false, decayMs: 5 } }, { stack: 1 }],
])("%j is doubted aloud, until its dialect is named", async (items, meaning) => {
  const doubted = await loaded(items);
  expect([doubted.codes, doubted.of("a")]).toMatchObject([["item-dialect"], meaning]);
  const named = await loaded(items, { dialect: "modyard" });
  expect([named.codes, named.of("a")]).toEqual([[], doubted.of("a")]);
});

test("Modyard's and Mythic's own items mean what they did", async () => {
  const { codes, of } = await loaded({
    a: {},
    b: { durability: 3600 },
    c: { isStackable: 5, unique: false, durability: 2 },
  });
  expect([codes, of("a"), of("b"), of("c")]).toMatchObject([
    [],
    { stack: 1 },
    { decayMs: 3_600_000 },
    { stack: 5, decayMs: 2000 },
  ]);
});

test("a mod can name the dialect, and Lua is pointed to the command", async () => {
  const { load, inventory } = await world();
  const main = `import { inventory } from "modyard/mod"; inventory.loadItems("a.json", { dialect: "ox_inventory" });`;
  await load(mod("shop", { "main.js": main, "a.json": '{ "nail": {} }' }, { permissions: ["inventory"] }));
  expect(inventory.definition("@shop/nail").stack).toBe(ANY);
  expect(inventory.loadItems("return { nail = {} }").diagnostics[0].message).toContain('"modyard items"');
});
