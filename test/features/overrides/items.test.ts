import fc from "fast-check";
import { expect, test } from "vitest";
import { mod } from "../../support/mods.js";
import { startOverrides } from "./game.js";

const held = (inventory, id = "pack") =>
  inventory
    .items(id)
    .map(({ name, count }) => `${count} ${name}`)
    .sort();

test("a patch reaches definitions and stored stacks at once, and goes with its mod", async () => {
  const { inventory, mutator, stop, logs, overrides } = await startOverrides();
  inventory.add("pack", "coal", 3);
  const before = inventory.definition("coal");
  await mutator(`overrides.patch("items", { coal: { weight: { $multiply: 0.25 }, label: "Dust" } });
    console.log(inventory.definition("coal").weight);`);
  expect(logs).toEqual(["0.5"]);
  expect(inventory.get("pack").weight).toBe(1.5);
  expect(overrides.history("items", "coal")).toEqual([
    { mod: "mut", path: ["weight"], value: 0.5 },
    { mod: "mut", path: ["label"], value: "Dust" },
  ]);
  await stop();
  expect(inventory.definition("coal")).toEqual(before);
  expect(inventory.get("pack").weight).toBe(6);
});

test("a patch follows the game's new definition, and is not built into an item that is based on it", async () => {
  const { inventory, mutator, stop } = await startOverrides();
  await mutator(`overrides.patch("items", { coal: { weight: { $add: 1 } } })`);
  inventory.defineItem({ name: "coal", weight: 10 });
  inventory.defineItem({ name: "coke", base: "coal" });
  expect(inventory.definition("coal").weight).toBe(11);
  await stop();
  expect(["coal", "coke"].map((name) => inventory.definition(name).weight)).toEqual([10, 10]);
});

test("a substitute is given and crafted, while what is stored, moved or put back stays what it is", async () => {
  const { inventory, mutator, stop } = await startOverrides();
  await inventory.create("chest", { slots: 9 });
  inventory.add("chest", "coal", 2);
  await mutator(`inventory.defineItem({ name: "ember", stack: 9 });
    overrides.patch("items", { coal: { givenAs: "ember" }, gold: { givenAs: "coal" } });`);
  inventory.add("pack", "coal", 3);
  inventory.craft("pack", { needs: {}, makes: { gold: 1 } });
  inventory.transfer("chest", "pack", "coal", 2);
  expect(held(inventory)).toEqual(["3 @mut/ember", "3 coal"]);
  inventory.replace("chest", [{ name: "coal", count: 4 }]);
  expect(held(inventory, "chest")).toEqual(["4 coal"]);
  await stop();
  inventory.add("pack", "coal");
  expect(held(inventory)).toEqual(["3 @mut/ember", "4 coal"]);
});

test("mods that set one field differently conflict, and the later wins", async () => {
  const { inventory, mutator, overrides, stop } = await startOverrides();
  await mutator(`overrides.patch("items", { coal: { stack: 7 } })`, "a");
  await mutator(`overrides.patch("items", { coal: { stack: 9 } })`, "b");
  expect(overrides.conflicts()).toEqual([
    { table: "(items)", id: "coal", path: ["stack"], mods: ["a", "b"] },
  ]);
  expect(inventory.definition("coal").stack).toBe(9);
  await stop("b");
  expect(inventory.definition("coal").stack).toBe(7);
});

test.for([
  [`{ coal: null }`, "game-locked", /not removed/],
  [`{ cola: { weight: 1 } }`, "unknown-row", /Did you mean "coal"/],
  [`{ coal: { wieght: 1 } }`, "unknown-field", /Did you mean "weight"/],
  [`{ coal: { weight: -1 } }`, "invalid-value", /weight/],
  [`{ coal: { decayMs: 1, destroyed: true } }`, "game-locked", /decayMs/],
  [`{ coal: { label: "x", price: 1 } }`, "game-locked", /locked price/],
  [`{ gold: { weight: 1 } }`, "game-locked", /locked weight/],
  [`{ coal: { givenAs: "gold" } }`, "game-locked", /cannot be a substitute/],
  [`{ sack: { stack: 2 } }`, "invalid-value", /cannot stack/],
  [`{ coal: { givenAs: "nothing" } }`, "bad-argument", /no item "nothing"/],
])("%s is refused with its cause", async ([patch, code, message]) => {
  const { inventory, mutator, faults } = await startOverrides({
    locked: { items: { gold: true, "*": ["price"] } },
  });
  const all = () => ["coal", "gold", "sack"].map((name) => inventory.definition(name));
  const before = all();
  await mutator(`overrides.patch("items", ${patch})`);
  expect(faults).toMatchObject([{ mod: "mut", code, message: expect.stringMatching(message) }]);
  expect(all()).toEqual(before);
});

test("a lock that would lock nothing is the game's mistake", async () => {
  await expect(startOverrides({ locked: { items: { coal: ["wieght"] } } })).rejects.toThrow(
    /Did you mean "weight"/,
  );
  await expect(startOverrides({ locked: { item: true } })).rejects.toThrow(/item/);
});

test("no stored item is lost or doubled, whatever is patched and whenever the mod stops", async () => {
  const { inventory, host, faults } = await startOverrides();
  const item = fc.constantFrom("coal", "gold");
  const side = fc.integer({ min: 1, max: 4 });
  const count = fc.integer({ min: 1, max: 40 });
  const where = fc.integer({ min: 0, max: 1 });
  const patch = fc.record(
    { stack: count, size: fc.tuple(side, side), weight: fc.nat(9) },
    { requiredKeys: [] },
  );
  const step = fc.oneof(
    fc.tuple(fc.constant("patch"), item, patch),
    fc.tuple(fc.constantFrom("add", "add", "remove", "transfer", "move", "reload"), item, count, where),
    fc.tuple(fc.constant("restart")),
  );
  const script = `import { mods } from "modyard/mod"; mods.export("patch", (rows) => void overrides.patch("items", rows));`;
  const start = () =>
    host.load(
      [
        mod("mut", `import { overrides } from "modyard/mod"; ${script}`, {
          permissions: ["overrides", "mods"],
        }),
      ],
      { grant: "all" },
    );
  let [serial, overfull, overflowing] = [0, 0, 0];
  const property = fc.asyncProperty(fc.array(step, { minLength: 12, maxLength: 24 }), async (steps) => {
    const ids = [`grid${++serial}`, `slots${serial}`];
    await inventory.create(ids[0], { grid: [3, 3], maxWeight: 200 });
    await inventory.create(ids[1], { slots: 3 });
    inventory.add(ids[1], "sack");
    await start();
    const expected = { coal: 0, gold: 0 };
    const stacks = () => ids.flatMap((id) => inventory.items(id));
    const check = () => {
      for (const name in expected)
        expect(inventory.count(ids[0], name) + inventory.count(ids[1], name)).toBe(expected[name]);
    };
    for (const [verb, name, given, from] of steps) {
      const id = ids[from];
      if (verb === "patch") host.exchange.call("mut", "patch", { [name]: given });
      if (verb === "add" && inventory.add(id, name, given).ok) expected[name] += given;
      if (verb === "remove" && inventory.remove(id, name, given).ok) expected[name] -= given;
      if (verb === "transfer")
        inventory.transfer(id, ids[1 - from], name, Math.min(given, inventory.count(id, name)) || 1);
      if (verb === "move") inventory.move(id, inventory.items(id, name)[0]?.id ?? name);
      if (verb === "reload") await inventory.unload(id).then(() => inventory.load(id));
      if (verb === "restart") await host.unload("mut").then(start);
      check();
    }
    overflowing += Number(stacks().some(({ at }) => at.overflow));
    await host.unload("mut");
    check();
    overfull += Number(stacks().some((stack) => stack.count > 5));
    // Everything can still be taken out, and is of the game's own size and weight again.
    await inventory.create(`heap${serial}`, { slots: 250 });
    for (const id of ids)
      for (const name in expected)
        if (inventory.count(id, name))
          inventory.transfer(id, `heap${serial}`, name, inventory.count(id, name));
    expect(inventory.get(`heap${serial}`).weight).toBe(expected.coal * 2 + expected.gold * 4);
    expect(inventory.items(`heap${serial}`).every((stack) => stack.count <= 5)).toBe(true);
  });
  await fc.assert(property, { seed: 17, numRuns: 50 });
  expect(faults).toEqual([]);
  expect(Math.min(overfull, overflowing)).toBeGreaterThan(2);
});
