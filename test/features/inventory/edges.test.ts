import { memoryStore } from "modyard";
import { describe, expect, test } from "vitest";
import { mod } from "../../support/mods.js";
import { refused, world } from "./world.js";

const decomposed = (text: string) => text.normalize("NFD");

async function runMod(script: string) {
  const { load, logs, faults } = await world();
  const source = `import { inventory } from "modyard/mod";
    const say = (...values) => console.log(JSON.stringify(values));
    ${script}`;
  await load(mod("smith", source, { permissions: ["inventory"] }));
  expect(faults).toEqual([]);
  return logs.map((line) => JSON.parse(line));
}

describe("what is written can be read again", () => {
  test.each([
    ["a grid with attachments", { container: { grid: [2, 2] }, attachments: ["badge"] }],
    ["a grid with ammunition", { container: { grid: [2, 2] }, ammo: { item: "gem", capacity: 3 } }],
    ["a base's grid with ammunition", { base: "case", ammo: { item: "gem", capacity: 3 } }],
    ["the longest life", { decayMs: Number.MAX_VALUE }],
    ["the longest life in seconds", { durability: 1e304 }],
  ])("an item with %s", async (_, fields) => {
    const { inventory, give } = await world();
    inventory.defineItem({ name: "case", container: { grid: [2, 2] } });
    inventory.defineItem({ name: "thing", ...(fields as object) });
    await inventory.create("ann");
    give("ann", "thing");
    const items = inventory.items("ann");
    await inventory.unload("ann");
    expect(await inventory.load("ann")).toEqual({ ok: true, created: false });
    expect(inventory.items("ann")).toEqual(items);
  });

  test.each([NaN, undefined, new Date(0)])(
    "a clock that gives %s is misuse, and spoils no record",
    async (bad) => {
      let now: unknown = 0;
      const { inventory, host } = await world({ store: memoryStore() }, { now: () => now as number });
      await inventory.create("ann");
      await host.flush();
      now = bad;
      expect(() => inventory.add("ann", "gem")).toThrow(/`now`/);
      now = 1;
      await inventory.unload("ann");
      expect((await inventory.load("ann")).ok).toBe(true);
    },
  );
});

describe("accents", () => {
  test("a name is the same however its accents are encoded, in definitions, calls and settings", async () => {
    const { inventory } = await world();
    const [name, category, equip, kind] = ["épée", "armé", "côté", "étui"].map(decomposed);
    const file = [
      { name: "lame", base: "épée" },
      { name, category, equip, stack: 5 },
    ];
    expect(inventory.loadItems(JSON.stringify(file))).toEqual({ defined: 2, diagnostics: [] });
    inventory.defineKind(kind, { allow: ["armé"], limits: { [name]: 3 }, equipment: ["côté"] });
    await inventory.create("ann", { kind: "étui" });
    expect(inventory.add("ann", "épée").ok).toBe(true);
    expect(inventory.add("ann", name).ok).toBe(true);
    expect(inventory.items("ann", name, { category })).toMatchObject([{ name: "épée", count: 2 }]);
    expect(inventory.add("ann", "épée", 2)).toMatchObject(refused("item-limit"));
    expect(inventory.move("ann", name, { at: { equip } }).ok).toBe(true);
    expect(inventory.loadItems(JSON.stringify([{ name }, { name: "épée" }])).diagnostics).toMatchObject([
      { code: "repeated-item" },
    ]);
  });

  test("likewise for a mod", async () => {
    const said = await runMod(`
      inventory.defineItem({ name: "${decomposed("épée")}", stack: 5 });
      inventory.create("rack");
      say(inventory.add("rack", "épée", 2).ok, inventory.count("rack", "${decomposed("épée")}"));`);
    expect(said).toEqual([[true, 2]]);
  });

  test("ids stay apart, as the players' ids in them do", async () => {
    const { inventory } = await world();
    await inventory.create("player:josé");
    expect(await inventory.create(decomposed("player:josé"))).toEqual({ ok: true, created: true });
  });
});

test.each([
  [2 / 3, 3, 2],
  [1 / 128, 128, 1],
  [1 / 6, 6, 1],
  [0.7 + 0.1, 10, 8],
  [0.1 + 0.2, 10, 3],
  [1.005, 1000, 1005],
])(
  "items of weight %d: %d fill a limit of %d, and one more is too heavy",
  async (weight, count, maxWeight) => {
    const { inventory } = await world();
    inventory.defineItem({ name: "part", weight, stack: 9999 });
    await inventory.create("ann", { maxWeight });
    expect(inventory.room("ann", "part")).toBe(count);
    expect(inventory.add("ann", "part", count).ok).toBe(true);
    expect(inventory.add("ann", "part")).toMatchObject(refused("too-heavy"));
  },
);

test("an inventory that is past a lowered limit can be renamed", async () => {
  const { inventory, give } = await world();
  await inventory.create("old");
  give("old", "anvil", 2);
  inventory.configure("old", { maxWeight: 1, deny: ["anvil"] });
  expect(await inventory.rename("old", "new")).toEqual({ ok: true });
  expect(inventory.count("new", "anvil")).toBe(2);
});

test("offers of one item with other metadata or quality have their own stock", async () => {
  const { inventory } = await world();
  const offers = [
    { item: "gem", buy: 0, stock: 1, metadata: { cut: "star" } },
    { item: "gem", sell: 1, stock: 50 },
    { item: "gem", buy: 0, stock: 20, quality: 50, licences: ["trade"] },
  ];
  await inventory.create("shop", { shop: { currency: "gold", offers } });
  await inventory.create("ann");
  inventory.add("ann", "gem");
  expect(inventory.sell("shop", "ann", "gem").ok).toBe(true);
  expect(inventory.buy("shop", "ann", "gem", 2)).toMatchObject(refused("out-of-stock"));
  expect(inventory.buy("shop", "ann", "gem").ok).toBe(true);
  expect(inventory.get("shop")?.stock).toEqual({ gem: 71 });
});

test("a mod can remove as many stacks in one call as it could add", async () => {
  const said = await runMod(`
    inventory.defineItem({ name: "nail", stack: 2, weight: 1 });
    inventory.create("bin", { slots: 5000 });
    say(inventory.add("bin", "nail", 8000).ok, inventory.remove("bin", "nail", 7997).ok);
    say(inventory.items("bin").map(({ count }) => count), inventory.weight("bin"));`);
  expect(said).toEqual([
    [true, true],
    [[1, 2], 3],
  ]);
});
