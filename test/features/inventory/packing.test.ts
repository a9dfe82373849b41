import { expect, test } from "vitest";
import { watchedStore } from "./watched-store.js";
import { refused, world } from "./world.js";

/** Gems at two corners of a 3 by 2 grid leave no 2 by 2 hole. */
async function cluttered() {
  const test = await world();
  await test.inventory.create("a", { grid: [3, 2] });
  const gem = test.give("a", "gem", 1, { at: { x: 0, y: 0 } });
  test.give("a", "watch", 1, { at: { x: 2, y: 1 } });
  return { ...test, gem };
}

test("makeRoom rearranges for an item that fits only then, and leaves locked stacks", async () => {
  const { inventory, gem, layout } = await cluttered();
  inventory.update("a", gem, { locked: true });
  expect(inventory.canAdd("a", "anvil")).toMatchObject(refused("no-room"));
  expect(await inventory.makeRoom("a", "anvil")).toEqual({ ok: true, at: { x: 1, y: 0, rotated: false } });
  inventory.add("a", "anvil");
  expect(layout("a")).toEqual(["gem 1 at 0,0", "anvil 1 at 1,0", "watch 1 at 0,1"]);
});

test("makeRoom changes nothing where no arrangement would help", async () => {
  const { inventory, give, layout } = await cluttered();
  give("a", "gold");
  const before = layout("a");
  expect(await inventory.makeRoom("a", "anvil")).toMatchObject(refused("cannot-fit"));
  inventory.configure("a", { maxWeight: 1 });
  expect(await inventory.makeRoom("a", "anvil")).toMatchObject(refused("too-heavy"));
  expect(layout("a")).toEqual(before);
});

test("a result is dropped if the inventory changed meanwhile, was vetoed or was cancelled", async () => {
  const { inventory, give, layout, host } = await cluttered();
  const pending = inventory.makeRoom("a", "anvil");
  give("a", "gem");
  expect(await pending).toMatchObject(refused("changed"));
  const controller = new AbortController();
  const cancelled = inventory.tidy("a", { signal: controller.signal });
  controller.abort(new Error("Never mind."));
  await expect(cancelled).rejects.toThrow("Never mind.");
  host.on(inventory.hooks.beforeChange, () => false);
  expect(await inventory.tidy("a")).toMatchObject(refused("vetoed"));
  expect(layout("a")).toEqual(["gem 2 at 0,0", "watch 1 at 2,1"]);
});

test("tidy merges stacks and takes in the overflow", async () => {
  const { inventory, give } = await cluttered();
  give("a", "gem", 3, { at: { x: 1, y: 1 } });
  give("a", "anvil", 1, { overflow: true });
  expect(await inventory.tidy("a")).toEqual({ ok: true });
  expect(inventory.items("a", "gem")).toMatchObject([{ count: 4 }]);
  expect([inventory.get("a")?.free, inventory.count("a", "*", { at: { overflow: true } })]).toEqual([0, 0]);
});

test("a bag that was tidied is saved so", async () => {
  const store = watchedStore();
  const { inventory, give, host, layout } = await world({ store });
  await inventory.create("a");
  const pouch = give("a", "pouch");
  give(pouch, "gem", 1, { at: { slot: 1 } });
  await host.flush();
  const { length } = store.batches;
  await inventory.tidy(pouch);
  await host.flush();
  expect([layout(pouch), store.batches.length]).toEqual([["gem 1 at 0"], length + 1]);
});

test("tidy sorts slots by name around locked stacks, and makeRoom frees one by merging", async () => {
  const { inventory, give, layout } = await world();
  await inventory.create("a", { slots: 5 });
  give("a", "watch");
  inventory.update("a", give("a", "anvil"), { locked: true });
  for (const slot of [2, 3, 4]) give("a", "gem", 6, { at: { slot } });
  expect(await inventory.makeRoom("a", "sword")).toEqual({ ok: true, at: { slot: 4 } });
  await inventory.tidy("a");
  expect(layout("a")).toEqual(["gem 10 at 0", "anvil 1 at 1", "gem 8 at 2", "watch 1 at 3"]);
});
