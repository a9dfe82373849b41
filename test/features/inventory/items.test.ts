import { describe, expect, test } from "vitest";
import { refused, world } from "./world.js";

describe("definitions", () => {
  test("an item starts from its base, and counts as it in queries and lists", async () => {
    const { inventory, give } = await world();
    inventory.defineItem({ name: "ruby", base: "gem", price: 50, glow: "red" });
    inventory.defineItem({ name: "star", base: "ruby" });
    expect(inventory.definition("star")).toMatchObject({
      ...{ label: "star", bases: ["ruby", "gem"], weight: 0.1, stack: 10, price: 50, data: { glow: "red" } },
    });
    await inventory.create("case", { allow: ["gem"] });
    give("case", "star", 2);
    give("case", "gem");
    expect(inventory.count("case", "*", { base: "gem" })).toBe(2);
    expect(inventory.add("case", "watch")).toMatchObject(refused("not-allowed"));
  });

  test("Mythic's field names mean what they mean there", async () => {
    const { inventory } = await world();
    const mythic = {
      type: 1,
      isUsable: true,
      isRemoved: true,
      isStackable: 25,
      isDestroyed: true,
      durability: 60,
    };
    inventory.defineItem({ name: "Cola", ...mythic, closeUi: true });
    inventory.defineItem({ name: "tea", stackable: true, maxStack: 5, type: "drink", durability: 0 });
    inventory.defineItem({ name: "id", isStackable: false });
    expect(inventory.definition("Cola")).toMatchObject({
      ...{
        category: "consumable",
        usable: true,
        consumed: true,
        stack: 25,
        destroyed: true,
        decayMs: 60_000,
      },
      data: { closeUi: true },
    });
    expect(inventory.definition("tea")).toMatchObject({ category: "drink", stack: 5, decayMs: 0 });
    expect(inventory.definition("id")?.stack).toBe(1);
  });

  test("misuse throws, naming the field, and a likely slip is a warning", async () => {
    const { inventory, warnings } = await world();
    expect(() => inventory.defineItem({ name: "lead", weight: -1 })).toThrow(/weight must be at least 0/);
    expect(() => inventory.defineItem({ name: "@x/lead" })).toThrow(/name/);
    expect(() => inventory.defineItem({ name: "lead", base: "metal" })).toThrow(/"metal", is not defined/);
    expect(() => inventory.create("a", { slots: 2, grid: [1, 1] })).toThrow(/not both/);
    inventory.defineItem({ name: "lead", wieght: 3 });
    expect(warnings).toMatchObject([{ message: expect.stringContaining('Did you mean "weight"?') }]);
  });

  const FILE =
    '[\n{ "name": "épée", "base": "blade" },\n{ "name": "blade", "weight": 2, "image": null }, // sharp\n]';
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");

  test.each([
    ["text", FILE],
    ["a byte-order mark and CRLF", Buffer.from(`\uFEFF${FILE.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", utf16(FILE)],
    ["an object by name", '{ "épée": { "base": "blade" }, "blade": { "weight": 2 } }'],
  ])("a file loads from %s", async (_, source) => {
    const { inventory } = await world();
    expect(inventory.loadItems(source)).toEqual({ defined: 2, diagnostics: [] });
    expect(inventory.definition("épée")?.weight).toBe(2);
  });

  test("a file's sound items load, and each of the rest is reported at its line", async () => {
    const { inventory } = await world({ limits: { itemFileBytes: 500 } });
    const lines = [
      '{"name":"a"}',
      '{"name":"b","stack":0}',
      "7",
      '{"name":"a","weight":3}',
      '{"name":"c","base":"c"}',
    ];
    const { defined, diagnostics } = inventory.loadItems(`[${lines.join(",\n")}]`);
    expect([defined, inventory.definition("a")?.weight]).toEqual([1, 3]);
    expect(diagnostics.map(({ line, severity, code }) => `${line} ${severity} ${code}`)).toEqual([
      "2 error invalid-value",
      "3 error wrong-type",
      "4 warning repeated-item",
      "5 error unknown-base",
    ]);
    expect(inventory.loadItems("[{").diagnostics).toMatchObject([{ code: "bad-json" }]);
    expect(() => inventory.loadItems(" ".repeat(501))).toThrow(/500 bytes/);
  });

  test("an item that grows is given a new place, or the overflow", async () => {
    const { inventory, give, layout } = await world();
    await inventory.create("a", { grid: [3, 1] });
    give("a", "gem", 20);
    inventory.defineItem({ name: "gem", size: [2, 1], weight: 1, stack: 10 });
    expect([layout("a"), inventory.weight("a")]).toEqual([["gem 10 at 0,0", "gem 10 at overflow"], 20]);
  });
});

describe("metadata", () => {
  test("stacks merge only on equal metadata, in any key order", async () => {
    const { inventory, give } = await world();
    await inventory.create("a");
    for (const metadata of [
      { a: 1, b: { c: [1] } },
      { b: { c: [1] }, a: 1 },
      { a: "1" },
      {},
      undefined,
      { a: undefined },
    ]) {
      give("a", "gem", 1, { metadata });
    }
    expect(inventory.items("a").map(({ count }) => count)).toEqual([2, 1, 3]);
    const count = (filter) => inventory.count("a", "gem", filter);
    expect([count({ metadata: { a: 1 } }), count({ metadata: { b: {} } }), count({ metadata: {} })]).toEqual([
      2, 2, 6,
    ]);
    expect([count({ metadata: { a: 1 }, exact: true }), count({ exact: true })]).toEqual([0, 3]);
  });

  test("it replaces the label, image and weight", async () => {
    const { inventory, give } = await world();
    await inventory.create("a");
    give("a", "gem", 2, { metadata: { label: "Eye", image: "eye.png", weight: 0 } });
    expect(inventory.items("a")).toMatchObject([{ label: "Eye", image: "eye.png", weight: 0 }]);
  });

  test.each([
    [[1]],
    ["text"],
    [{ weight: -1 }],
    [{ n: NaN }],
    [{ when: new Date(0) }],
    [{ text: "x".repeat(20_000) }],
  ])("bad metadata %# is refused", async (metadata) => {
    const { inventory } = await world();
    await inventory.create("a");
    expect(inventory.add("a", "gem", 1, { metadata })).toMatchObject(refused("bad-metadata"));
  });

  test("names and keys such as __proto__ are data, in the store too", async () => {
    const { inventory, give } = await world();
    inventory.defineItem({ name: "__proto__" });
    await inventory.create("constructor");
    const metadata = JSON.parse('{ "__proto__": { "x": 1 } }');
    give("constructor", "__proto__", 1, { metadata });
    await inventory.unload("constructor");
    await inventory.load("constructor");
    expect(JSON.stringify(inventory.items("constructor", "__proto__")[0].metadata)).toBe(
      '{"__proto__":{"x":1}}',
    );
    expect(inventory.add("constructor", "toString")).toMatchObject(refused("unknown-item"));
  });
});

describe("using", () => {
  test("an item is consumed once its handler agrees, and cannot be taken away meanwhile", async () => {
    const { inventory, give, changes } = await world();
    await inventory.create("a");
    await inventory.create("b");
    give("a", "bandage", 2);
    const seen = [];
    inventory.onUse("bandage", ({ inventory: id, item, player }) => {
      seen.push([inventory.transfer(id, "b", item.id, item.count).reason, inventory.use(id, item.id).reason]);
      return player === "ann" || "You are not hurt.";
    });
    changes.length = 0;
    expect(inventory.use("a", "bandage", "bob")).toMatchObject({
      reason: "vetoed",
      message: "You are not hurt.",
    });
    expect(changes).toEqual([]);
    expect(inventory.use("a", "bandage", "ann")).toEqual({ ok: true });
    expect(changes.map(({ type, player }) => `${type} ${player}`)).toEqual(["use ann", "remove ann"]);
    expect([inventory.count("a"), seen[1]]).toEqual([1, ["in-use", "in-use"]]);
  });

  test("a vetoed use never reaches the handler", async () => {
    const { inventory, give, host } = await world();
    await inventory.create("a");
    give("a", "bandage");
    let used = 0;
    inventory.onUse("bandage", () => void used++);
    host.on(inventory.hooks.beforeChange, ({ type }) => type !== "remove");
    expect([inventory.use("a", "bandage").ok, used]).toEqual([false, 0]);
  });

  test("uses wear an item out, and a broken one grants no state", async () => {
    const { inventory, give } = await world();
    await inventory.create("a");
    const sword = give("a", "sword");
    give("a", "gem");
    expect(inventory.get("a")?.states).toEqual(["armed"]);
    expect([1, 2, 3, 4].map(() => inventory.use("a", sword).reason)).toEqual([
      undefined,
      undefined,
      undefined,
      "broken",
    ]);
    expect([inventory.get("a")?.states, inventory.use("a", "gem").reason]).toEqual([[], "not-usable"]);
    inventory.update("a", sword, { quality: 50 });
    inventory.update("a", sword, { wear: 20 });
    expect(inventory.items("a", "*", { minQuality: 30, maxQuality: 30 })).toMatchObject([{ id: sword }]);
  });

  test("very many items that spoil at once go over several ticks", async () => {
    const { inventory, give, host } = await world();
    inventory.defineItem({ name: "ice", decayMs: 1_000, destroyed: true });
    await inventory.create("a", { slots: 3_000 });
    give("a", "ice", 3_000);
    const left = Array.from({ length: 5 }, () => (host.tick(1_000), inventory.count("a")));
    expect(left[0]).toBeGreaterThan(0);
    expect(left[0]).toBeLessThan(3_000);
    expect(left[4]).toBe(0);
  });

  test("what spoils stays unless it is `destroyed`, and a bag lasts until it is emptied", async () => {
    const { inventory, give, host, changes } = await world();
    inventory.defineItem({ name: "ice", decayMs: 2_000, destroyed: true });
    inventory.defineItem({ name: "paper bag", base: "ice", container: { slots: 1 } });
    await inventory.create("a");
    give(give("a", "paper bag"), "gem");
    give("a", "ice");
    give("a", "bread", 1, { decayMs: 1_000 });
    const names = () => inventory.items("a").map(({ name }) => name);
    host.tick(1_999);
    expect(names()).toEqual(["paper bag", "ice", "bread", "gem"]);
    host.tick(1);
    expect(names()).toEqual(["paper bag", "bread", "gem"]);
    expect(changes.at(-1)).toMatchObject({ type: "remove", action: "expire", item: "ice" });
    expect([inventory.use("a", "bread").reason, inventory.missing("a", { bread: 1 })]).toEqual([
      "broken",
      { bread: 1 },
    ]);
    inventory.remove("a", "gem");
    host.tick(1_000);
    expect(names()).toEqual(["bread"]);
  });
});

describe("weapons", () => {
  async function armoury() {
    const test = await world();
    const { inventory } = test;
    inventory.defineItem({ name: "round", weight: 0.01, stack: 50 });
    inventory.defineItem({ name: "scope", weight: 0.3, equip: "sight" });
    const ammo = { item: "round", capacity: 6 };
    inventory.defineItem({
      name: "pistol",
      weight: 1,
      serial: true,
      equip: ["hand"],
      ammo,
      attachments: ["sight"],
    });
    await inventory.create("a", { slots: 5, equipment: ["hand", "head"] });
    return { ...test, pistol: test.give("a", "pistol") };
  }

  test("each has its own serial, which an update keeps", async () => {
    const { inventory, give, pistol } = await armoury();
    give("a", "pistol", 2);
    const serials = () => inventory.items("a").map(({ metadata }) => metadata.serial);
    const before = serials();
    inventory.update("a", pistol, { metadata: { label: "Bess" } });
    expect([new Set(before).size, serials()]).toEqual([3, before]);
  });

  test("ammunition and attachments are items inside, which add weight and go along", async () => {
    const { inventory, give, pistol, layout } = await armoury();
    give("a", "round", 20);
    give("a", "scope");
    expect(inventory.transfer("a", pistol, "round", 7)).toMatchObject(refused("item-limit"));
    expect(inventory.transfer("a", pistol, "scope")).toMatchObject(refused("not-allowed"));
    inventory.transfer("a", pistol, "round", inventory.room(pistol, "round"));
    inventory.move("a", "scope", { to: pistol, at: { equip: "sight" } });
    inventory.remove(pistol, "round");
    expect([inventory.count("a", "round"), layout(pistol)]).toEqual([
      14,
      ["round 5 at 0", "scope 1 at sight"],
    ]);
    const pouch = give("a", "pouch");
    expect(inventory.transfer("a", pouch, pistol).ok).toBe(true);
    expect(inventory.weight(pouch)).toBe(1.35);
  });

  test("an equipment slot takes only what names it", async () => {
    const { inventory, give, pistol } = await armoury();
    const equip = (id: string, slot: string) =>
      inventory.move("a", id, { at: { equip: slot }, swap: true }).reason;
    expect([equip(pistol, "head"), equip(pistol, "tail"), equip(pistol, "hand")]).toEqual([
      ...["not-allowed", "bad-position", undefined],
    ]);
    equip(give("a", "sword"), "hand");
    expect(inventory.items("a", "*", { at: { equip: "hand" } })).toMatchObject([{ name: "sword" }]);
    expect(inventory.clear("a", "*", { equipped: true })).toEqual({ ok: true, count: 1 });
    expect(inventory.items("a")).toMatchObject([{ id: pistol, at: { slot: 0 } }]);
  });
});
