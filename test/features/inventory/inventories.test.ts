import { describe, expect, test } from "vitest";
import { refused, world } from "./world.js";

describe("layouts", () => {
  test("a grid fills row by row, and turns an item only if it must and may", async () => {
    const { inventory, give, layout } = await world();
    await inventory.create("a", { grid: [4, 3] });
    await inventory.create("flat", { grid: [3, 1], rotate: false });
    give("a", "sword");
    give("a", "anvil");
    give("a", "sword");
    expect(layout("a")).toEqual(["sword 1 at 0,0", "anvil 1 at 1,0", "sword 1 at 3,0"]);
    inventory.remove("a", "sword", 1, { at: { x: 3, y: 2 } });
    give("a", "gem");
    give("a", "sword");
    expect([layout("a").at(-1), inventory.get("a")?.free]).toEqual(["sword 1 at 1,2 rotated", 1]);
    expect(inventory.add("flat", "sword")).toMatchObject(refused("no-room"));
  });

  test("a stack keeps its id as it moves, splits and merges as far as there is room", async () => {
    const { inventory, give, layout } = await world();
    await inventory.create("a");
    await inventory.create("b");
    const gems = give("a", "gem", 17);
    inventory.move("a", gems, { count: 4, at: { slot: 5 } });
    expect(inventory.move("a", gems, { at: { slot: 1 } })).toMatchObject({ ok: true, count: 3 });
    expect(layout("a")).toEqual(["gem 3 at 0", "gem 10 at 1", "gem 4 at 5"]);
    inventory.transfer("a", "b", "gem", 3);
    expect(inventory.items("b")).toMatchObject([{ id: gems }]);
    expect(inventory.add("a", "gem", 11, { at: { slot: 0 } })).toMatchObject(refused("stack-limit"));
    expect(inventory.transfer("a", "a", "gem")).toMatchObject(refused("same-inventory"));
  });

  test("a kind gives settings, and `configure` outranks a later `create`", async () => {
    const { inventory } = await world();
    inventory.defineKind("trunk", { grid: [8, 4], maxWeight: 50, label: "Trunk" });
    await inventory.create("car", { kind: "trunk", slots: 3 });
    inventory.configure("car", { maxWeight: null });
    await inventory.unload("car");
    await inventory.create("car", { kind: "trunk", slots: 5 });
    expect(inventory.get("car")?.settings).toEqual({
      kind: "trunk",
      label: "Trunk",
      slots: 5,
      maxWeight: null,
    });
    expect(await inventory.create("van", { kind: "boot" })).toMatchObject(refused("unknown-kind"));
  });

  test("past a lowered limit, items may leave and move about but not come in", async () => {
    const { inventory, give } = await world();
    await inventory.create("a");
    const gems = give("a", "gem", 10);
    inventory.configure("a", { maxWeight: 0.5, limits: { gem: 2 }, deny: ["valuable"] });
    expect([inventory.move("a", gems, { count: 3 }).ok, inventory.remove("a", "gem").ok]).toEqual([
      true,
      true,
    ]);
    expect([inventory.add("a", "bandage").reason, inventory.room("a", "bandage")]).toEqual(["too-heavy", 0]);
  });
});

describe("bags", () => {
  test("items go into a bag within its own limits, and are found with or without bags", async () => {
    const { inventory, give } = await world();
    inventory.defineKind("19", { slots: 9, maxWeight: 0.5, allow: ["valuable"] });
    inventory.defineItem({ name: "purse", container: 19 });
    await inventory.create("a", { slots: 2 });
    const purse = give("a", "purse");
    expect(["gem", "bandage"].map((item) => inventory.room("a", item))).toEqual([15, 5]);
    expect(inventory.room("a", "gem", { bags: false })).toBe(10);
    give("a", "gem", 15);
    expect([inventory.count("a", "gem", { bags: false }), inventory.count(purse)]).toEqual([10, 5]);
    expect(inventory.missing("a", { gem: 15, watch: 2 })).toEqual({ watch: 2 });
    expect(inventory.transfer(purse, "a", "gem")).toMatchObject(refused("no-room"));
  });

  test("a bag never goes inside itself, at any depth", async () => {
    const { inventory, give } = await world({ limits: { bagDepth: 2 } });
    inventory.defineItem({ name: "sack", container: { slots: 4, holdsBags: true } });
    await inventory.create("a");
    const [outer, other] = [give("a", "sack"), give("a", "sack")];
    const inner = give(outer, "sack");
    expect(inventory.transfer("a", outer, outer)).toMatchObject(refused("inside-itself"));
    expect(inventory.move("a", outer, { to: inner, at: { slot: 0 } })).toMatchObject(
      refused("inside-itself"),
    );
    expect(inventory.move("a", inner, { to: "a", at: { slot: 0 }, swap: true })).toMatchObject(
      refused("inside-itself"),
    );
    expect(inventory.transfer("a", other, outer)).toMatchObject(refused("bag-in-bag"));
  });

  test("a bag smuggles nothing past a list, and is not removed with its contents by mistake", async () => {
    const { inventory, give, changes } = await world();
    await inventory.create("a");
    await inventory.create("jail", { deny: ["sword"] });
    const pouch = give("a", "pouch");
    give(pouch, "sword");
    expect(inventory.transfer("a", "jail", "pouch")).toMatchObject(refused("not-allowed"));
    expect(inventory.remove("a", "pouch")).toMatchObject(refused("not-empty"));
    inventory.clear("a", pouch);
    expect(changes.slice(-2)).toMatchObject([
      { item: "pouch" },
      { type: "remove", item: "sword", fromBag: pouch },
    ]);
    expect(inventory.get(pouch)).toBeUndefined();
  });
});

describe("transactions", () => {
  test("two full inventories can trade, and a refusal names its step and undoes all", async () => {
    const { inventory, give, layout } = await world();
    await inventory.create("ann", { slots: 1, maxWeight: 5 });
    await inventory.create("bob", { slots: 1, maxWeight: 5 });
    give("ann", "anvil");
    give("bob", "gem", 10);
    const trade = (gems: number) =>
      inventory.transact([
        ["transfer", "ann", "bob", "anvil"],
        ["transfer", "bob", "ann", "gem", gems],
      ]);
    expect(trade(11)).toMatchObject({ ...refused("not-enough"), step: 1 });
    expect(trade(9)).toMatchObject({ ...refused("no-room"), step: 0 });
    expect(trade(10).ok).toBe(true);
    expect([layout("ann"), layout("bob")]).toEqual([["gem 10 at 0"], ["anvil 1 at 0"]]);
  });

  test("a step that is not valid throws, naming it", async () => {
    const { inventory } = await world();
    const transact = (step) => () => inventory.transact([["clear", "a"], step]);
    expect(transact(["ad", "a", "gem"])).toThrow(/\[1\]\[0\] must be .* Did you mean "add"/);
    expect(transact(["add", "a", 7])).toThrow(/\[1\]\[2\] must be text, not 7/);
  });

  test("what is confiscated comes back to its places, or to the overflow", async () => {
    const { inventory, give, layout } = await world();
    await inventory.create("ann", { grid: [3, 2], equipment: ["hand"] });
    await inventory.create("evidence", inventory.get("ann")!.settings);
    give("ann", "sword", 1, { at: { equip: "hand" } });
    give(give("ann", "pouch", 1, { at: { x: 2, y: 1 } }), "gem", 20);
    give("ann", "anvil");
    const before = inventory.items("ann");
    expect(inventory.transferAll("ann", "evidence")).toEqual({ ok: true, count: 3 });
    inventory.transferAll("evidence", "ann");
    expect(inventory.items("ann")).toEqual(before);
    inventory.transferAll("ann", "evidence");
    give("ann", "watch");
    inventory.configure("ann", { grid: [2, 2] });
    expect(inventory.transferAll("evidence", "ann")).toMatchObject(refused("no-room"));
    inventory.transferAll("evidence", "ann", "*", { overflow: true });
    expect(layout("ann")).toEqual([
      "watch 1 at 0,0",
      "pouch 1 at 1,0",
      "sword 1 at hand",
      "anvil 1 at overflow",
    ]);
  });

  test("`replace` sets all the contents, and a recipe may need a tool", async () => {
    const { inventory, give, layout } = await world();
    await inventory.create("a");
    give("a", "watch");
    const recipe = { needs: { gem: 2 }, tools: { anvil: 1 }, makes: [{ name: "sword", quality: 80 }] };
    inventory.replace("a", [{ name: "gem", count: 4 }]);
    expect(inventory.craft("a", recipe)).toMatchObject(refused("not-enough"));
    inventory.replace("a", [
      { name: "gem", count: 4 },
      { name: "anvil", at: { slot: 0 } },
    ]);
    expect(inventory.craft("a", recipe).ok).toBe(true);
    expect(layout("a")).toEqual(["anvil 1 at 0", "gem 2 at 1", "sword 1 at 2"]);
  });

  test("`canAdd` asks the hooks and tells them so, and events come in the order of commits", async () => {
    const { inventory, host, give } = await world();
    await inventory.create("a");
    const heard = [];
    host.on(inventory.hooks.beforeChange, ({ item, dryRun }) => (dryRun ? `No ${item} today.` : true));
    host.on(inventory.hooks.afterChange, ({ item }) => void (item === "gem" && give("a", "gold")));
    host.on(inventory.hooks.afterChange, ({ item }) => heard.push(item));
    expect(inventory.canAdd("a", "gem")).toMatchObject({ reason: "vetoed", message: "No gem today." });
    inventory.transact([
      ["add", "a", "gem"],
      ["add", "a", "watch"],
    ]);
    expect(heard).toEqual(["gem", "watch", "gold"]);
  });
});

describe("shops", () => {
  async function market() {
    const credentials = (player: string) =>
      player === "ann" ? { jobs: { police: 2 }, licences: ["arms"] } : undefined;
    const test = await world({}, { credentials });
    const offers = [
      { item: "gem", stock: 3 },
      { item: "bread", buy: 2, sell: 1 },
      {
        item: "sword",
        buy: 10,
        jobs: { police: 1, army: 0 },
        licences: ["arms"],
        items: { gem: 1 },
        quality: 60,
      },
      { item: "watch", sell: 20, stock: 0 },
    ];
    const settings = { shop: { currency: "gold", offers } };
    await test.inventory.create("shop", settings);
    for (const owner of ["ann", "bob"]) {
      await test.inventory.create(owner, { owner, slots: 3 });
      test.give(owner, "gold", 30);
    }
    return { ...test, settings };
  }

  test("buying takes the price and the stock, all or nothing, and stock is saved", async () => {
    const { inventory, settings } = await market();
    expect(inventory.buy("shop", "bob", "gem", 2)).toMatchObject({ ok: true, price: 14 });
    const reasons = [
      ["gem", 2],
      ["bread", 9],
      ["watch", 1],
      ["anvil", 1],
    ].map(([item, count]) => inventory.buy("shop", "bob", item, count).reason);
    expect(reasons).toEqual(["out-of-stock", "cannot-afford", "not-traded", "not-traded"]);
    inventory.configure("bob", { slots: 2 });
    expect(inventory.buy("shop", "bob", "bread")).toMatchObject(refused("no-room"));
    await inventory.unload("shop");
    await inventory.create("shop", settings);
    expect([inventory.count("bob", "gold"), inventory.get("shop")?.stock]).toEqual([
      16,
      { gem: 1, watch: 0 },
    ]);
    inventory.configure("shop", settings);
    expect(inventory.get("shop")?.stock).toEqual({ gem: 3, watch: 0 });
  });

  test("an offer can need a job, a licence and an item", async () => {
    const { inventory, give } = await market();
    give("bob", "gem");
    expect(["ann", "bob"].map((id) => inventory.buy("shop", id, "sword").reason)).toEqual(
      Array(2).fill("not-qualified"),
    );
    give("ann", "gem");
    expect(inventory.buy("shop", "ann", "sword").ok).toBe(true);
    expect(inventory.items("ann")).toMatchObject([
      { count: 20 },
      { name: "gem" },
      { name: "sword", quality: 60 },
    ]);
  });

  test("selling pays and restocks, but not for what is spoiled or not wanted", async () => {
    const { inventory, give } = await market();
    give("bob", "watch", 2);
    const stale = give("bob", "bread", 1, { quality: 0 });
    expect(inventory.sell("shop", "bob", "watch", 2)).toEqual({ ok: true, price: 40 });
    expect([stale, "gold"].map((item) => inventory.sell("shop", "bob", item).reason)).toEqual([
      "broken",
      "not-traded",
    ]);
    expect([inventory.count("bob", "gold"), inventory.get("shop")?.stock?.watch]).toEqual([70, 2]);
  });
});
