import { memoryStore } from "modyard";
import { expect, test } from "vitest";
import { mod } from "../../support/mods.js";
import { world } from "./world.js";

const TABLE = "@trade/table";

async function trading(script = "", options = {}) {
  const test = await world(options);
  for (const id of ["ann", "bob"]) await test.inventory.create(id, { slots: 3 });
  const main = `import { hooks, inventory } from "modyard/mod";
    inventory.create("table", { temporary: true, holdsBags: true });
    inventory.create("tray", { temporary: true });
    ${script}`;
  await test.load(mod("trade", main, { permissions: ["inventory", "inventory.write"] }));
  function deposit(from: string, item: string, count = 1, options = {}) {
    const id = test.give(from, item, count, options);
    expect(test.inventory.transfer(from, TABLE, id, count).ok).toBe(true);
    return id;
  }
  const holds = (id: string) =>
    test.inventory
      .items(id)
      .map(({ name, count }) => `${name} ${count}`)
      .sort();
  return { ...test, deposit, holds };
}

test("each player gets back their own, from merged stacks, bags and a second temporary inventory", async () => {
  const { host, inventory, deposit, holds, give, warnings } = await trading();
  deposit("ann", "gem", 5);
  deposit("bob", "gem", 3);
  const swords = [deposit("ann", "sword", 1, { quality: 10 }), deposit("bob", "sword")];
  const pouch = deposit("ann", "pouch");
  give("bob", "watch");
  inventory.transfer("bob", pouch, "watch");
  inventory.transfer(TABLE, "bob", "gem", 1);
  inventory.transfer(TABLE, "@trade/tray", swords[1]);
  await host.unload("trade");
  expect(holds("ann")).toEqual(["gem 5", "pouch 1", "sword 1"]);
  expect(holds("bob")).toEqual(["gem 3", "sword 1", "watch 1"]);
  expect(["ann", "bob"].map((id) => inventory.items(id, "sword")[0].id)).toEqual(swords);
  expect([await inventory.list(), inventory.get(TABLE), warnings]).toEqual([["ann", "bob"], undefined, []]);
});

test("a mod that fails gives items back to a full inventory, past its own veto", async () => {
  const script = `hooks.on("inventory.beforeChange", ({ from }) => from !== "table");
    hooks.on("tick", () => { throw new Error("broken"); });`;
  const { inventory, deposit, give, ticks, status } = await trading(script);
  deposit("ann", "gem", 5);
  give("ann", "anvil", 3);
  await ticks(6);
  expect(status("trade").state).toBe("stopped");
  expect(inventory.items("ann", "gem")).toMatchObject([{ count: 5, at: { overflow: true } }]);
});

test("items, the mod's own sort too, reach an unloaded inventory once when the host closes", async () => {
  const store = memoryStore();
  const first = await trading(`inventory.defineItem({ name: "ruby", stack: 9 });`, { store });
  first.deposit("ann", "@trade/ruby", 4);
  first.deposit("bob", "gem", 2);
  await first.inventory.unload("ann");
  await first.host.close();
  const { holds } = await trading("", { store });
  expect([holds("ann"), holds("bob"), holds(TABLE)]).toEqual([["@trade/ruby 4"], ["gem 2"], []]);
});

test("what cannot be traced is saved for the game, with a warning", async () => {
  const store = memoryStore();
  const { host, inventory, deposit, warnings } = await trading("", { store });
  deposit("ann", "gem", 2);
  inventory.craft(TABLE, { needs: { gem: 2 }, makes: { watch: 1 } });
  deposit("bob", "sword");
  inventory.delete("bob");
  await inventory.create("bob");
  await host.close();

  const next = await trading("", { store });
  const [kept, ...more] = await next.inventory.list("unclaimed:");
  await next.inventory.load(kept);
  expect([next.holds(kept), next.holds("ann"), next.holds("bob"), more]).toEqual([
    ["sword 1", "watch 1"],
    [],
    [],
    [],
  ]);
  expect(warnings).toMatchObject([
    { code: "items-unclaimed", mod: "trade", message: expect.stringContaining(kept) },
  ]);
});

test("a mod's own loot goes with it, but not what it gave to a player", async () => {
  const script = `inventory.add("table", "gem", 9);
    inventory.create("prize", { temporary: true, owner: "ann" });
    inventory.add("prize", "watch");`;
  const { host, inventory, holds } = await trading(script);
  await host.unload("trade");
  const kept = await inventory.list("unclaimed:");
  expect(kept.map((id) => [inventory.get(id).settings.owner, holds(id)])).toEqual([["ann", ["watch 1"]]]);
});
