import { memoryStore } from "modyard";
import { describe, expect, test } from "vitest";
import { mod } from "../../support/mods.js";
import { watchedStore } from "./watched-store.js";
import { refused, world } from "./world.js";

describe("saving", () => {
  test("gold moved to a stash totals the same after a stop at any moment", async () => {
    const store = watchedStore();
    const { inventory, host } = await world({ store });
    await inventory.create("player");
    await inventory.create("stash");
    inventory.add("player", "gold", 10);
    await host.flush();
    const first = store.batches.length;
    for (const count of [3, 3, 4]) {
      inventory.transfer("player", "stash", "gold", count);
      await inventory.unload("player");
      await inventory.load("player");
    }
    const inStash = new Set();
    for (let batches = first; batches <= store.batches.length; batches++) {
      const after = await world({ store: await store.asOf(batches) });
      await Promise.all([after.inventory.load("player"), after.inventory.load("stash")]);
      expect(after.inventory.count("player", "gold") + after.inventory.count("stash", "gold")).toBe(10);
      inStash.add(after.inventory.count("stash", "gold"));
    }
    expect([...inStash]).toEqual([0, 3, 6, 10]);
  });

  test.each([0, 1])(
    "an emptied stash is empty when loaded again, after %i failed writes",
    async (failures) => {
      const store = watchedStore();
      const { inventory, host } = await world({ store });
      await inventory.create("stash");
      inventory.add("stash", "gem", 5);
      await host.flush();
      store.failures = failures;
      inventory.clear("stash");
      expect(await inventory.unload("stash")).toEqual({ ok: true });
      expect(store.failures).toBe(0);
      expect(await inventory.load("stash")).toEqual({ ok: true, created: false });
      expect(inventory.items("stash")).toEqual([]);
    },
  );
});

describe("hooks", () => {
  test.each(["moves", "deletes"])(
    "a change is refused if a hook %s the item it was asked about",
    async (does) => {
      const { inventory, host, give } = await world();
      for (const id of ["a", "b", "c"]) await inventory.create(id);
      give("a", "gem", 5);
      host.on(inventory.hooks.beforeChange, ({ to }) => {
        if (to !== "b") return;
        if (does === "moves") inventory.transfer("a", "c", "gem", 5);
        else inventory.remove("a", "gem", 5);
      });
      expect(inventory.transfer("a", "b", "gem", 5)).toMatchObject(refused("not-enough"));
      expect(["a", "b", "c"].map((id) => inventory.count(id))).toEqual([0, 0, does === "moves" ? 5 : 0]);
    },
  );

  test("a change is refused if a hook puts another item in the place of the one it was asked about", async () => {
    const { inventory, host, give } = await world();
    for (const id of ["a", "b"]) await inventory.create(id);
    give("a", "gem");
    host.on(inventory.hooks.beforeChange, ({ to }) => {
      if (to === "b") inventory.replace("a", [{ name: "gem", metadata: { cursed: true } }]);
    });
    expect(inventory.transfer("a", "b", "gem")).toMatchObject(refused("changed"));
    expect(inventory.count("b")).toBe(0);
  });

  test("a change still happens if a hook changes something else, and both count", async () => {
    const { inventory, host, give } = await world();
    await inventory.create("a", { maxWeight: 1 });
    host.on(inventory.hooks.beforeChange, ({ item }) => void (item === "gem" && give("a", "watch")));
    expect(inventory.add("a", "gem", 5).ok).toBe(true);
    expect(inventory.weight("a")).toBe(0.7);
    expect(inventory.add("a", "gem", 2)).toMatchObject(refused("too-heavy"));
  });

  test.each([
    ["vetoes", "return false"],
    ["throws", "throw new Error('no')"],
    ["runs out of fuel", "for (;;);"],
  ])("nothing changes and nothing is announced if a mod's hook %s", async (_, body) => {
    const { inventory, load, give, changes } = await world();
    for (const id of ["a", "b"]) await inventory.create(id);
    give("a", "gem", 5);
    const script = `import { hooks } from "modyard/mod"; hooks.on("inventory.beforeChange", () => { ${body} });`;
    await load(mod("guard", script, { permissions: ["inventory", "inventory.write"] }));
    changes.length = 0;
    expect(inventory.transfer("a", "b", "gem", 2)).toEqual({
      ...refused("vetoed"),
      message: "That is not allowed now.",
      mod: "guard",
    });
    expect([inventory.count("a"), inventory.count("b"), changes]).toEqual([5, 0, []]);
  });
});

describe("counts and weights", () => {
  test("dropping 1 of 30 watches on a bandage is refused, and dropping all 30 swaps the stacks", async () => {
    const { inventory, give, layout } = await world();
    await inventory.create("a");
    const watches = give("a", "watch", 30);
    give("a", "bandage");
    const onBandage = { at: { slot: 1 }, swap: true };
    expect(inventory.move("a", watches, { ...onBandage, count: 1 })).toMatchObject(refused("position-taken"));
    expect(layout("a")).toEqual(["watch 30 at 0", "bandage 1 at 1"]);
    inventory.move("a", watches, onBandage);
    expect(layout("a")).toEqual(["bandage 1 at 0", "watch 30 at 1"]);
  });

  test.each([-5, 0, 0.0000001, 1.5, NaN, Infinity, 1e300, "3", null, [3]])(
    "a count of %j is refused",
    async (bad) => {
      const { inventory, give } = await world();
      await inventory.create("a");
      await inventory.create("b", {
        slots: 1,
        shop: { currency: "gold", offers: [{ item: "gem", buy: 0, sell: 1 }] },
      });
      const gems = give("a", "gem", 5);
      const count = bad as number;
      const results = [
        inventory.add("a", "gem", count),
        inventory.canAdd("a", "gem", count),
        inventory.remove("a", "gem", count),
        inventory.transfer("a", "b", "gem", count),
        await inventory.send("a", "b", "gem", count),
        inventory.move("a", gems, { count }),
        inventory.update("a", gems, { count, quality: 5 }),
        inventory.buy("b", "a", "gem", count),
        inventory.sell("b", "a", "gem", count),
        inventory.craft("a", { needs: { gem: count }, makes: {} }),
        inventory.craft("a", { needs: {}, makes: { gem: count } }),
        inventory.replace("a", [{ name: "gem", count }]),
        inventory.transact([["add", "a", "gem", count]]),
      ];
      for (const result of results) expect(result).toMatchObject(refused("bad-count"));
      expect([inventory.count("a"), inventory.count("b")]).toEqual([5, 0]);
    },
  );

  test("every holder's weight follows a weight in metadata", async () => {
    const { inventory, give } = await world();
    await inventory.create("a", { maxWeight: 10 });
    const pouch = give("a", "pouch");
    const gems = give(pouch, "gem", 3);
    inventory.update("a", gems, { metadata: { weight: 2 } });
    expect([inventory.weight(pouch), inventory.weight("a")]).toEqual([6, 7]);
    expect(inventory.update("a", gems, { metadata: { weight: 4 } })).toMatchObject(refused("too-heavy"));
    inventory.update("a", gems, { metadata: {} });
    expect([inventory.weight(pouch), inventory.weight("a")]).toEqual([0.3, 1.3]);
  });

  test("putting an item in a carried bag frees no weight", async () => {
    const { inventory, give } = await world();
    await inventory.create("a", { maxWeight: 6 });
    const pouch = give("a", "pouch");
    give("a", "anvil");
    expect(inventory.transfer("a", pouch, "anvil").ok).toBe(true);
    expect(inventory.add("a", "anvil")).toMatchObject(refused("too-heavy"));
    expect(inventory.add(pouch, "gem")).toMatchObject(refused("too-heavy"));
  });

  test("the halves of a split stack share no metadata with each other or with the caller", async () => {
    const { inventory, give } = await world();
    await inventory.create("a");
    const metadata = { cut: { facets: [8] } };
    const gems = give("a", "gem", 4, { metadata });
    metadata.cut.facets.push(1);
    inventory.move("a", gems, { count: 2 });
    const half = inventory.items("a")[1]!;
    expect(() => half.metadata.cut.facets.push(2)).toThrow(TypeError);
    inventory.update("a", half.id, { metadata: { cut: { facets: [9] } } });
    expect(inventory.items("a").map((item) => item.metadata.cut.facets)).toEqual([[8], [9]]);
  });
});

describe("places", () => {
  test("a bag that finds no room does not go into another bag, whether picked up or dragged", async () => {
    const { inventory, give } = await world();
    await inventory.create("a", { grid: [1, 1] });
    await inventory.create("ground");
    const carried = give("a", "pouch");
    const loose = give("ground", "pouch");
    expect(inventory.add("a", "pouch")).toMatchObject(refused("no-room"));
    expect(inventory.transfer("ground", "a", loose)).toMatchObject(refused("no-room"));
    expect(inventory.move("ground", loose, { to: carried, at: { slot: 0 } })).toMatchObject(
      refused("bag-in-bag"),
    );
    expect(inventory.add("a", "gem").ok).toBe(true);
  });

  test("a full grid tops up a part stack", async () => {
    const { inventory, give, layout } = await world();
    await inventory.create("a", { grid: [2, 1] });
    give("a", "gem", 19);
    expect(inventory.add("a", "gem").ok).toBe(true);
    expect(layout("a")).toEqual(["gem 10 at 0,0", "gem 10 at 1,0"]);
    expect(inventory.add("a", "gem")).toMatchObject(refused("no-room"));
  });

  test.each([
    [{ x: -1, y: 0 }, "bad-position"],
    [{ x: 0, y: -1 }, "bad-position"],
    [{ x: 3, y: 0 }, "bad-position"],
    [{ x: 0, y: 3 }, "bad-position"],
    [{ x: 0.5, y: 2 }, "bad-position"],
    [{ x: 2 }, "bad-position"],
    [{ slot: 0 }, "bad-position"],
    [{ overflow: true }, "bad-position"],
    [{ x: 1, y: 1 }, "position-taken"],
  ])("an anvil put at %j is refused with %s", async (at, reason) => {
    const { inventory, give, layout } = await world();
    await inventory.create("a", { grid: [4, 4] });
    give("a", "anvil");
    const other = give("a", "anvil", 1, { at: { x: 2, y: 2 } });
    expect(inventory.add("a", "anvil", 1, { at })).toMatchObject(refused(reason));
    expect(inventory.move("a", other, { at })).toMatchObject(refused(reason));
    expect(layout("a")).toEqual(["anvil 1 at 0,0", "anvil 1 at 2,2"]);
  });

  test("shrinking twice repacks, keeps the rest in the overflow, and growing brings it back", async () => {
    const { inventory, give, layout } = await world();
    await inventory.create("a", { slots: 6 });
    for (const [slot, name] of ["gem", "watch", "anvil"].entries())
      give("a", name, 1, { at: { slot: slot + 3 } });
    inventory.configure("a", { slots: 2 });
    expect(layout("a")).toEqual(["gem 1 at 0", "watch 1 at 1", "anvil 1 at overflow"]);
    inventory.configure("a", { slots: 1 });
    expect(layout("a")).toEqual(["gem 1 at 0", "watch 1 at overflow", "anvil 1 at overflow"]);
    expect(inventory.weight("a")).toBe(5.3);
    inventory.configure("a", { grid: [3, 2] });
    expect(layout("a")).toEqual(["anvil 1 at 0,0", "gem 1 at 2,0", "watch 1 at 2,1"]);
  });

  test("an inventory loaded with fewer slots keeps everything", async () => {
    const store = memoryStore();
    const before = await world({ store });
    await before.inventory.create("a", { slots: 4 });
    before.give("a", "gem", 35);
    await before.host.close();
    const { inventory, layout } = await world({ store });
    await inventory.create("a", { slots: 2 });
    expect(layout("a")).toEqual(["gem 10 at 0", "gem 10 at 1", "gem 10 at overflow", "gem 5 at overflow"]);
  });
});

describe("time", () => {
  test("a craft finds its ingredients when it ends, and takes none if it cannot finish", async () => {
    const { inventory, give, layout } = await world();
    await inventory.create("a", { slots: 3 });
    await inventory.create("b");
    const pouch = give("a", "pouch");
    give("a", "gem", 4);
    const recipe = { needs: { gem: 2 }, makes: { watch: 1 } };
    expect(inventory.check([["craft", "a", recipe]]).ok).toBe(true);
    inventory.transfer("a", pouch, "gem", 3);
    inventory.transfer("a", "b", "gem", 1);
    expect(inventory.craft("a", { ...recipe, makes: { anvil: 9 } })).toMatchObject(refused("no-room"));
    expect(inventory.craft("a", recipe).ok).toBe(true);
    expect(inventory.craft("a", recipe)).toMatchObject(refused("not-enough"));
    expect([layout("a"), layout(pouch)]).toEqual([["pouch 1 at 0", "watch 1 at 1"], ["gem 1 at 0"]]);
  });

  test("perishables made a second apart stack at the older one's age, and those far apart do not", async () => {
    const { inventory, host, give } = await world();
    await inventory.create("a");
    give("a", "bread");
    host.tick(1_000);
    give("a", "bread");
    expect(inventory.items("a")).toMatchObject([{ count: 2, quality: 99, expiresInMs: 99_000 }]);
    host.tick(20_000);
    give("a", "bread");
    expect(inventory.items("a")).toMatchObject([
      { count: 2, quality: 79 },
      { count: 1, quality: 100 },
    ]);
  });
});
