import { memoryStore } from "modyard";
import { describe, expect, test } from "vitest";
import { mod } from "../../support/mods.js";
import { refused, world } from "./world.js";

const PRELUDE = `
  import { hooks, inventory } from "modyard/mod";
  const say = (...values) => console.log(JSON.stringify(values));
  const attempt = (call) => { try { const r = call(); return r?.reason ?? r?.ok ?? r; } catch (e) { return e.code; } };
`;
const CHEST = `
  inventory.defineItem({ name: "ruby", label: "Ruby", weight: 0.1, stack: 10, size: [1, 1] });
  inventory.create("chest", { slots: 4, maxWeight: 3 });
`;

const modder = (id: string, script: string, ...more: string[]) =>
  mod(id, PRELUDE + script, { permissions: ["inventory", ...more] });

async function modWorld(...options: Parameters<typeof world>) {
  const test = await world(...options);
  return { ...test, said: () => test.logs.splice(0).map((line) => JSON.parse(line)) };
}

describe("a mod's own inventories", () => {
  test("add, canAdd, remove, transfer, count and weight work with the permission `inventory` alone", async () => {
    const { load, said, faults } = await modWorld();
    const script = `${CHEST}
      inventory.create("crate", { grid: [6, 4] });
      say(inventory.add("chest", "ruby", 3, { metadata: {} }).ok, inventory.weight("chest"));
      say(inventory.canAdd("chest", "ruby", 27).ok, inventory.canAdd("chest", "ruby", 28).reason);
      say(inventory.add("chest", "ruby", 27).ok, inventory.weight("chest"), inventory.count("chest", "ruby"));
      say(inventory.transfer("chest", "crate", "ruby", 12), inventory.remove("crate", "ruby", 13).reason);
      say(inventory.remove("crate", "ruby", 5), inventory.count("crate", "ruby"), inventory.weight("crate"));
      say([-5, 0, 0.0000001, NaN, 1e300, "3", null].map((count) => inventory.add("crate", "ruby", count).reason));
      say(inventory.add("crate", "rubby").message, inventory.add("nowhere", "ruby").reason, inventory.count("nowhere"));
      say(inventory.add("crate", "ruby", undefined, { metadata: { a: 1 } }).ok, inventory.add("crate", "ruby", 1e9).reason);
      say(inventory.items("crate")[0]);`;
    await load(modder("miner", script));
    expect(faults).toEqual([]);
    expect(said()).toMatchObject([
      [true, 0.3],
      [true, "too-heavy"],
      [true, 3, 30],
      [{ ok: true }, "not-enough"],
      [{ ok: true }, 7, 0.7],
      [Array(7).fill("bad-count")],
      ['There is no item "rubby". Did you mean "ruby"?', "unknown-inventory", 0],
      [true, "no-room"],
      [{ name: "ruby", label: "Ruby", inventory: "crate" }],
    ]);
  });

  test("create opens what an earlier run stored, even before the item is defined", async () => {
    const store = memoryStore();
    const script = `
      say(inventory.create("chest", { slots: 4, maxWeight: 3 }).created, inventory.count("chest", "ruby"));
      ${CHEST}
      say(inventory.add("chest", "ruby", 15).ok, inventory.weight("chest"));`;
    const runs = [];
    for (let run = 0; run < 3; run++) {
      const { load, said, host } = await modWorld({ store });
      await load(modder("miner", script));
      runs.push(said().flat());
      await host.close();
    }
    expect(runs).toEqual([
      [true, 0, true, 1.5],
      [false, 15, true, 3],
      [false, 30, false, 3],
    ]);
  });

  test("two mods can use the same names, and the game sees whose is whose", async () => {
    const { load, inventory } = await modWorld();
    await load(
      ...["a", "b"].map((id, index) => modder(id, `${CHEST} inventory.add("chest", "ruby", ${index + 1});`)),
    );
    expect(inventory.items("@a/chest")).toMatchObject([{ name: "@a/ruby", count: 1 }]);
    expect(inventory.items("@b/chest")).toMatchObject([{ name: "@b/ruby", count: 2 }]);
    expect(await inventory.list("@b/")).toEqual(["@b/chest"]);
  });

  test("transactions, packing and use handlers work from a mod", async () => {
    const { load, said, ticks, faults } = await modWorld();
    const script = `${CHEST}
      inventory.defineItem({ name: "geode", consumed: true, stack: 5 });
      inventory.onUse("geode", ({ inventory: id, item }) => item.count > 1 && inventory.add(id, "ruby", 2));
      say(inventory.transact([["add", "chest", "geode", 2], ["remove", "chest", "ruby"]]));
      inventory.transact([["add", "chest", "geode", 2, { at: { slot: 3 } }]]);
      say(inventory.use("chest", "geode").ok, inventory.use("chest", "geode").reason, inventory.count("chest"));
      inventory.tidy("chest").then((result) => say(result, inventory.items("chest").map(({ at }) => at.slot)));`;
    await load(modder("miner", script));
    await ticks(2);
    expect(faults).toEqual([]);
    expect(said()).toMatchObject([
      [{ ...refused("not-enough"), step: 1 }],
      [true, "vetoed", 3],
      [{ ok: true }, [0, 1]],
    ]);
  });

  test("items come from a JSON file of the mod, and its problems are reported", async () => {
    const { load, said, warnings } = await modWorld();
    const files = {
      "main.js": `${PRELUDE} say(inventory.loadItems("items.json").defined, inventory.definition("tin").weight);`,
      "items.json": '{ "tin": { "weight": 2 },\n  "lead": { "weight": "a lot" } }',
    };
    await load(mod("miner", files, { permissions: ["inventory"] }));
    expect(said()).toEqual([[1, 2]]);
    expect(warnings).toMatchObject([{ mod: "miner", file: "items.json", line: 2, code: "wrong-type" }]);
  });
});

describe("permissions", () => {
  const PROBE = `${CHEST}
    say(
      attempt(() => inventory.count("vault", "gold")),
      attempt(() => inventory.count("@other/chest")),
      attempt(() => inventory.add("chest", "gold")),
      attempt(() => inventory.add("vault", "ruby")),
      attempt(() => inventory.transfer("vault", "chest", "gold")),
      attempt(() => inventory.transact([["clear", "@other/chest"]])),
      attempt(() => inventory.remove(BAG, "gem")),
      attempt(() => inventory.open("ann", "vault")),
      attempt(() => !!inventory.onUse("bandage", () => {})),
      attempt(() => inventory.create("shop", { kind: "bank" })),
    );`;
  const NO = "not-permitted";

  test.each([
    [[], Array(10).fill(NO)],
    [["inventory.read"], [9, 0, ...Array(8).fill(NO)]],
    [["inventory.write"], [9, 0, ...Array(8).fill(true)]],
  ])("with %j, a mod reaches only what that grants", async (permissions, expected) => {
    const { load, said, inventory, give } = await modWorld();
    await inventory.create("vault");
    inventory.defineKind("bank", { shop: { currency: "gold", offers: [] } });
    give("vault", "gold", 9);
    const bag = give("vault", "pouch");
    give(bag, "gem");
    await load(modder("other", CHEST));
    await load(modder("prober", PROBE.replace("BAG", JSON.stringify(bag)), ...permissions));
    expect(said()).toEqual([expected]);
  });

  test("a mod hears of its own inventories and items, by its own names, and of who is responsible", async () => {
    const { load, said, inventory, give, changes } = await modWorld();
    await inventory.create("vault");
    const script = `${CHEST}
      hooks.on("inventory.afterChange", ({ item, from, to, mod }) => say(item, from, to, mod));
      hooks.on("inventory.beforeChange", ({ item }) => item === "ruby" || item === "gold" || "Only rubies, please.");
      inventory.add("chest", "ruby");`;
    await load(modder("miner", script));
    give("vault", "gem");
    inventory.transfer("@miner/chest", "vault", "@miner/ruby");
    expect(said()).toEqual([
      ["ruby", null, "chest", "miner"],
      ["ruby", "chest", "vault", null],
    ]);
    expect(changes[0]).toMatchObject({ item: "@miner/ruby", to: "@miner/chest", mod: "miner" });
    expect(inventory.transfer("vault", "@miner/chest", "gem")).toEqual({
      ...refused("vetoed"),
      message: "Only rubies, please.",
      mod: "miner",
    });
  });

  test("a mod cannot alter or send what is not its own", async () => {
    const { load, said, inventory, give, ticks } = await modWorld();
    await inventory.create("vault");
    const script = `${CHEST}
      hooks.on("tick", () => {
        say(attempt(() => inventory.update("chest", "gem", { metadata: { carats: 99 } })));
        inventory.send("chest", "@/vault", "gem").catch(({ code }) => say(code));
        inventory.list("@/").catch(({ code }) => say(code));
        inventory.load("@/vault").catch(({ code }) => say(code));
      });`;
    await load(modder("miner", script));
    give("@miner/chest", "gem");
    await ticks(2);
    expect(said().slice(0, 4).flat()).toEqual(Array(4).fill(NO));
  });
});

describe("when a mod goes", () => {
  const GEAR = (weight: number) => `
    inventory.defineItem({ name: "drill", weight: ${weight}, size: [2, 1], usable: true, decayMs: 9e6 });
    inventory.create("scratch", { temporary: true });`;

  test("its items are kept untouched, through a restart too, and come back with it", async () => {
    const store = memoryStore();
    const first = await modWorld({ store });
    await first.inventory.create("a", { grid: [4, 1] });
    await first.load(modder("gear", GEAR(3)));
    const id = first.give("a", "@gear/drill", 1, { metadata: { bit: "wide" } });
    await first.host.unload("gear");
    expect(first.inventory.get("@gear/scratch")).toBeUndefined();
    expect(first.inventory.move("a", id, { at: { x: 2, y: 0 } }).ok).toBe(true);
    await first.host.close();

    const { inventory, load } = await modWorld({ store });
    await inventory.create("a");
    const kept = { id, width: 2, at: { x: 2 }, metadata: { bit: "wide" } };
    expect(inventory.items("a")).toMatchObject([{ ...kept, weight: 3, defined: false }]);
    expect(inventory.use("a", id)).toMatchObject(refused("not-usable"));
    await load(modder("gear", GEAR(4)));
    expect(inventory.items("a")).toMatchObject([{ ...kept, weight: 4, defined: true }]);
    expect([inventory.weight("a"), inventory.use("a", id).ok]).toEqual([4, true]);
  });

  test("a reload that fails leaves the old definitions, and one that works replaces them", async () => {
    const { inventory, load, host } = await modWorld();
    await load(modder("gear", GEAR(3)));
    expect((await host.reload("gear", modder("gear", `${GEAR(4)} throw new Error("no");`))).ok).toBe(false);
    expect(inventory.definition("@gear/drill")?.weight).toBe(3);
    await host.reload("gear", modder("gear", GEAR(5)));
    expect(inventory.definition("@gear/drill")?.weight).toBe(5);
    expect(inventory.get("@gear/scratch")).toBeDefined();
  });
});

describe("quotas", () => {
  test.each([
    [{ inventoriesPerMod: 5 }, 'inventory.create("box" + i)', "over-quota"],
    [{ itemDefinitionsPerMod: 5 }, 'inventory.defineItem({ name: "thing" + i })', "over-quota"],
    [{ inventoryCharsPerMod: 9_000 }, 'inventory.add("box", "ruby", 1, { metadata: { i } })', "too-large"],
    [{ stacksPerInventory: 20 }, 'inventory.add("box", "ruby", 10, { overflow: true })', "too-large"],
  ])("%j ends a mod's growth", async (limits, call, code) => {
    const { load, said } = await modWorld({ limits });
    const script = `${CHEST} inventory.create("box", { slots: 999 });
      let last; for (let i = 0; i < 200; i++) last = attempt(() => ${call}); say(last);`;
    await load(modder("hoarder", script));
    expect(said()).toEqual([[code]]);
  });

  test("a large file of items loads as the mod starts, and is refused in a tick", async () => {
    const { load, said, ticks } = await modWorld();
    const read = 'say(attempt(() => inventory.loadItems("items.json").defined))';
    const files = {
      "main.js": `${PRELUDE} ${read}; hooks.on("tick", () => ${read});`,
      "items.json": JSON.stringify(
        Array.from({ length: 300 }, (_, i) => ({ name: `n${i}`, label: "x".repeat(99) })),
      ),
    };
    await load(mod("reader", files, { permissions: ["inventory"] }));
    await ticks();
    expect(said()).toEqual([[300], ["file-too-large"]]);
  });

  test("a call that would take the host long is refused, and calls are paid for", async () => {
    const { load, said, status, ticks } = await modWorld();
    const script = `${CHEST}
      inventory.create("a", { slots: 9000 }); inventory.create("b", { slots: 9000 });
      inventory.add("a", "ruby", 89_000);
      say(inventory.transfer("a", "b", "ruby", 89_000).reason, inventory.count("a"));
      hooks.on("tick", () => { for (;;) inventory.canAdd("a", "ruby"); });`;
    await load(modder("heavy", script));
    await ticks();
    expect(said()).toEqual([["too-large", 89_000]]);
    expect(status("heavy").fault?.code).toBe("out-of-fuel");
  });
});
