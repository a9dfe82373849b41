/**
 * The files in fixtures/ are dumps of stores in format 1, with every kind of record. Every later Modyard must
 * read them as they are, so they are never made again.
 */
import { readFileSync } from "node:fs";
import { addInput, addInventory, addManager, addServer } from "modyard";
import { expect } from "vitest";
import { mod, testHost } from "../support/mods.js";

export const dump = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");

export const keeper = (script) =>
  mod("keeper", `import { inventory, storage } from "modyard/mod"; ${script}`, {
    permissions: ["storage", "inventory"],
    settings: {
      rate: { type: "number", default: 1 },
      hints: { type: "boolean", default: true, scope: "player" },
    },
  });

export async function gameOn(store) {
  const game = await testHost({ store });
  const { host } = game;
  const [server, input, inventory] = [addServer(host), addInput(host), addInventory(host)];
  input.addAction({ name: "jump", keys: ["Space"] });
  inventory.defineItem({ name: "gold", stack: 50, weight: 0.01 });
  inventory.defineItem({ name: "fish", stack: 5, decayMs: 100_000 });
  inventory.defineItem({ name: "sword", size: [1, 3], equip: "hand" });
  inventory.defineItem({ name: "pouch", container: { slots: 2 } });
  return { ...game, server, input, inventory, manager: addManager(host) };
}

export async function expectWorldOfFormat1(store) {
  const { host, server, input, inventory, manager, logs, faults, warnings } = await gameOn(store);
  const script = String.raw`
    storage.migrate(2, () => console.log("migrated again"));
    console.log(storage.keys().map(escape).join(), storage.get("odd").map(String).join(), 1 / storage.get("odd")[0]);
    console.log(inventory.create("chest", { slots: 4 }).created, inventory.count("chest", "gem"));`;
  const mods = await manager.load([keeper(script), mod("sleeper")]);
  expect(mods.map(({ id, state, origin }) => `${id} ${state} ${origin}`)).toEqual([
    "guest running installed",
    "keeper running bundled",
    "sleeper disabled bundled",
  ]);
  expect(mods[0].permissions).toMatchObject([
    { name: "storage", granted: true },
    { name: "inventory", granted: false },
  ]);
  expect(logs).toEqual(["guest", "odd,%E9%00%5C 0,NaN,Infinity,undefined,~tilde -Infinity", "false 6"]);

  server.connect({ id: "ann" });
  await host.idle();
  expect([host.settings.get("keeper", "rate"), host.settings.get("keeper", "hints", "ann")]).toEqual([
    2.5,
    false,
  ]);
  expect(input.keys("ann", "jump")).toEqual(["Shift+KeyJ"]);

  for (const id of ["ann", "bob", "shop"])
    expect(await inventory.load(id)).toEqual({ ok: true, created: false });
  expect(inventory.get("ann").settings).toMatchObject({
    owner: "ann",
    grid: [4, 3],
    label: "Ann's pack",
    maxWeight: 30,
  });
  const pouch = inventory.items("ann", "pouch")[0].id;
  expect(inventory.items("ann", "sword")).toMatchObject([
    { at: { x: 1, y: 2, rotated: true }, quality: 80, locked: true, metadata: { runes: ["é", 2] } },
    { at: { equip: "hand" } },
  ]);
  expect(inventory.items("ann", "fish")).toMatchObject([{ count: 2, expiresInMs: 75_000 }]);
  expect([inventory.count(pouch, "gold"), inventory.weight("ann")]).toEqual([12, 0.12]);
  expect(inventory.items("bob")).toMatchObject([
    { name: "gold", count: 5, at: { slot: 0 } },
    { name: "fish", count: 1, at: { overflow: true } },
  ]);
  expect(inventory.buy("shop", "ann", "fish", 3)).toMatchObject({ reason: "out-of-stock" });
  expect(inventory.buy("shop", "ann", "fish", 2)).toMatchObject({ ok: true, price: 6 });

  const ids = inventory.items("ann").map((item) => item.id);
  expect(ids).not.toContain(inventory.add("ann", "gold", 1, { metadata: { new: true } }).ids[0]);
  await host.close();
  expect([faults, warnings]).toEqual([[], []]);
}
