import { memoryStore } from "modyard";
import { describe, expect, test, vi } from "vitest";
import { memoryCluster } from "./cluster.js";
import { watchedStore } from "./watched-store.js";
import { world } from "./world.js";

type Inventories = Awaited<ReturnType<typeof world>>["inventory"];

const endings: [string, (inventory: Inventories) => unknown][] = [
  ["deleted", (inventory) => inventory.delete("bank")],
  ["renamed", (inventory) => inventory.rename("bank", "vault")],
];

/** Sends a pouch with gems to a bank that is too large to take it, so that the parcel stays on its way. */
async function withWaitingParcel(store = memoryStore()) {
  const test = await world({ store, limits: { stacksPerInventory: 2 } });
  const { inventory, give } = test;
  for (const id of ["ann", "bank"]) await inventory.create(id);
  give("bank", "anvil", 2);
  give(give("ann", "pouch"), "gem", 4);
  await inventory.unload("bank");
  expect(await inventory.send("ann", "bank", "pouch")).toEqual({ ok: true, delivered: false });
  await inventory.load("bank");
  expect([inventory.count("ann"), inventory.count("bank", "gem")]).toEqual([0, 0]);
  return test;
}

describe("items on their way", () => {
  test.each(endings)("go back to their sender when their target is %s", async (_, end) => {
    const { inventory } = await withWaitingParcel();
    await end(inventory);
    await vi.waitFor(() => expect(inventory.count("ann", "gem")).toBe(4));
    await inventory.create("bank");
    expect(inventory.count("bank")).toBe(0);
  });

  test.each(endings)("go back to another server when their target is %s", async (_, end) => {
    const cluster = await memoryCluster();
    const east = await world({ store: cluster.storeOf("east") });
    const west = await world({ store: cluster.storeOf("west") });
    await east.inventory.create("bank");
    await east.host.flush();
    await west.inventory.create("ann");
    west.give("ann", "gold", 10);
    expect(await west.inventory.send("ann", "bank", "gold", 7)).toEqual({ ok: true, delivered: false });
    await end(east.inventory);
    await vi.waitFor(() => expect(west.inventory.count("ann", "gold")).toBe(10), 10_000);
    await east.inventory.create("bank");
    expect([east.inventory.count("bank"), east.inventory.count("vault")]).toEqual([0, 0]);
  });

  test("looking for them does not hide from `flush` that changes were lost", async () => {
    const cluster = await memoryCluster();
    const { inventory, host, warnings } = await world({ store: cluster.storeOf("east") });
    await inventory.create("bank");
    await host.flush();
    inventory.delete("bank");
    cluster.expire("east");
    await vi.waitFor(() => expect(warnings).toMatchObject([{ code: "lease-lost" }]));
    await expect(host.flush()).rejects.toMatchObject({ code: "lease-lost" });
  });

  test("come back once, whenever the process dies", async () => {
    const store = watchedStore();
    const { inventory, host } = await withWaitingParcel(store);
    await host.flush();
    const before = store.batches.length;
    inventory.delete("bank");
    await host.flush();
    await vi.waitFor(() => expect(inventory.count("ann", "gem")).toBe(4));
    await host.flush();
    expect(store.batches.length).toBeGreaterThan(before + 1);
    for (let batches = before + 1; batches <= store.batches.length; batches++) {
      const next = await world({ store: await store.asOf(batches) });
      await next.inventory.create("ann");
      await vi.waitFor(() => expect(next.inventory.count("ann", "gem")).toBe(4));
      await next.inventory.create("bank");
      expect([next.inventory.count("ann", "gem"), next.inventory.count("bank")]).toEqual([4, 0]);
    }
  });

  test("wait, with a warning, if their sender is gone too, and never enter a temporary inventory", async () => {
    const { inventory, warnings } = await withWaitingParcel();
    inventory.delete("ann");
    inventory.delete("bank");
    await inventory.create("bank", { temporary: true });
    await vi.waitFor(() => expect(JSON.stringify(warnings)).toContain("so is their sender"));
    expect(inventory.count("bank")).toBe(0);
    inventory.delete("bank");
    await inventory.create("bank");
    expect(inventory.count("bank", "gem")).toBe(4);
  });
});
