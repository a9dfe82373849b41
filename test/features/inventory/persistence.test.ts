import { addServer, memoryStore } from "modyard";
import { createClient } from "modyard/client";
import { describe, expect, test, vi } from "vitest";
import { mod } from "../../support/mods.js";
import { memoryCluster } from "./cluster.js";
import { watchedStore } from "./watched-store.js";
import { refused, world } from "./world.js";

describe("one server", () => {
  test("what `load` opened is unloaded when idle, and what is kept, used or open is not", async () => {
    const { inventory, host, give } = await world({ limits: { inventoryIdleMs: 10_000 } });
    await inventory.create("kept");
    for (const id of ["idle", "used", "open"]) await inventory.load(id, { slots: 2 });
    give("idle", "gem", 3);
    inventory.open("ann", "open");
    host.tick(6_000);
    inventory.count("used");
    host.tick(6_000);
    expect(["kept", "idle", "used", "open"].filter((id) => inventory.get(id))).toEqual([
      "kept",
      "used",
      "open",
    ]);
    expect(inventory.add("idle", "gem")).toMatchObject(refused("unknown-inventory"));
    expect(await Promise.all([inventory.load("idle"), inventory.load("idle")])).toMatchObject([
      { ok: true },
      { ok: true },
    ]);
    expect(inventory.count("idle", "gem")).toBe(3);
    expect(await inventory.load("never")).toMatchObject(refused("unknown-inventory"));
  });

  test("renaming and deleting last, a temporary inventory does not, and ids are never used twice", async () => {
    const store = memoryStore();
    const first = await world({ store });
    for (const id of ["trunk:A", "trunk:B", "trunk:C"]) await first.inventory.create(id);
    await first.inventory.create("trunk:T", { temporary: true });
    const ids = [first.give("trunk:A", "pouch")];
    ids.push(first.give(ids[0], "gem", 2));
    await first.inventory.unload("trunk:B");
    expect(await first.inventory.rename("trunk:A", "trunk:B")).toMatchObject(refused("already-exists"));
    expect(await first.inventory.rename("trunk:A", "trunk:Z")).toEqual({ ok: true });
    first.inventory.delete("trunk:C");
    await first.host.close();
    expect(() => first.inventory.add("trunk:Z", "gem")).toThrow(/closed/);

    const { inventory, give } = await world({ store });
    expect(await inventory.list("trunk:")).toEqual(["trunk:B", "trunk:Z"]);
    await inventory.load("trunk:Z");
    expect([inventory.items("trunk:Z").map(({ id }) => id), inventory.weight("trunk:Z")]).toEqual([ids, 1.2]);
    expect(ids).not.toContain(give("trunk:Z", "watch"));
  });

  test("food ages while it is unloaded, and a restart makes it no fresher", async () => {
    const store = memoryStore();
    const first = await world({ store });
    await first.inventory.create("a");
    first.give("a", "bread");
    await first.inventory.unload("a");
    first.host.tick(30_000);
    await first.host.close();
    const { inventory, host } = await world({ store });
    host.tick(10_000);
    await inventory.load("a");
    expect(inventory.items("a")).toMatchObject([{ quality: 60 }]);
  });

  test("items sent to an unloaded inventory arrive once, in the overflow if need be", async () => {
    const store = memoryStore();
    const first = await world({ store });
    await first.inventory.create("from");
    await first.inventory.create("to", { slots: 0, maxWeight: 0 });
    await first.inventory.unload("to");
    first.give(first.give("from", "pouch"), "gem", 4);
    expect(await first.inventory.send("from", "typo", "pouch")).toMatchObject(refused("unknown-inventory"));
    expect(await first.inventory.send("from", "to", "pouch")).toEqual({ ok: true, delivered: false });
    expect(first.inventory.count("from")).toBe(0);
    await first.host.close();
    for (let run = 0; run < 2; run++) {
      const { inventory, host, layout } = await world({ store });
      await inventory.load("to");
      expect([layout("to"), inventory.count("to", "gem")]).toEqual([["pouch 1 at overflow"], 4]);
      await host.close();
    }
  });

  test.each([
    ["damaged", (text) => text.replace('"count":3', '"count":-3'), /count must be at least 1/],
    ["newer", (text) => text.replace('"format":1', '"format":2'), /newer Modyard/],
  ])("a %s record is refused and left as it is, by the game and by a mod", async (_, edit, message) => {
    const script = `import { inventory } from "modyard/mod";
      inventory.defineItem({ name: "nut", stack: 5 });
      console.log(inventory.create("a").reason);
      inventory.add("a", "nut", 3);`;
    const squirrel = mod("squirrel", script, { permissions: ["inventory"] });
    const written = watchedStore();
    const first = await world({ store: written });
    await first.inventory.create("a");
    first.give("a", "gem", 3);
    await first.load(squirrel);
    await first.host.close();

    const store = await written.asOf(Infinity, edit);
    for (let run = 0; run < 2; run++) {
      const { inventory, host, load, logs } = await world({ store });
      await load(squirrel);
      expect(await inventory.create("a")).toMatchObject({
        reason: "store-failed",
        message: expect.stringMatching(message),
      });
      expect(logs).toEqual(["store-failed"]);
      await host.close();
    }
  });

  test("a record in format 1 loads", async () => {
    const contents = {
      declared: { slots: 2 },
      stacks: [{ id: "#1.2", name: "gem", count: 3, at: { slot: 1 }, microWeight: 100000 }],
    };
    const stacks = [
      {
        id: "#1.1",
        name: "pouch",
        count: 1,
        at: { x: 0, y: 0, rotated: false },
        microWeight: 1000000,
        contents,
      },
      {
        id: "#1.3",
        name: "relic",
        count: 1,
        at: { x: 1, y: 0, rotated: true },
        size: [1, 2],
        quality: 40,
        locked: true,
      },
      {
        id: "#1.4",
        name: "bread",
        count: 1,
        at: { overflow: true },
        metadata: { rye: true },
        decay: { lifeMs: 100, endsAt: 25 },
      },
    ];
    const record = {
      format: 1,
      clock: { name: "", ms: 0 },
      declared: { slots: 1 },
      configured: { grid: [3, 1] },
      stacks,
    };
    const store = memoryStore();
    const connection = await store.open();
    const records = [{ space: "inventories", key: "a", text: JSON.stringify(record) }];
    await connection.write({ number: 1, records, claims: [], releases: [] });
    await connection.close();
    const { inventory, layout } = await world({ store });
    await inventory.load("a");
    expect(layout("a")).toEqual(["pouch 1 at 0,0", "relic 1 at 1,0 rotated", "bread 1 at overflow"]);
    expect([inventory.items("a").map(({ quality }) => quality), inventory.weight("a")]).toEqual([
      [100, 40, 25, 100],
      1.8,
    ]);
  });
});

describe("several servers", () => {
  async function twoServers() {
    const cluster = await memoryCluster();
    const start = (name: string, handOverMs: number) =>
      world({ store: cluster.storeOf(name), limits: { handOverMs } });
    return { cluster, east: await start("east", 20_000), west: await start("west", 60) };
  }

  test("a player's inventory is handed over once they are gone, and food keeps the life that it had left", async () => {
    const { east, west } = await twoServers();
    const server = addServer(east.host);
    await createClient(server.connect({ id: "ann" })).ready;
    await east.inventory.create("ann", { owner: "ann" });
    const bread = east.give("ann", "bread");
    expect(await west.inventory.load("ann")).toMatchObject(refused("owned-elsewhere"));
    east.host.tick(10_000);
    west.host.tick(500_000);
    server.remove("ann");
    await vi.waitFor(async () => expect((await west.inventory.load("ann")).ok).toBe(true), 20_000);
    expect(west.inventory.items("ann")).toMatchObject([{ id: bread, quality: 90 }]);
    expect(east.inventory.add("ann", "gem")).toMatchObject(refused("unknown-inventory"));
    expect(west.give("ann", "gem")).not.toBe(bread);
  });

  test("items reach an inventory that another server keeps", async () => {
    const { east, west } = await twoServers();
    await east.inventory.create("bank");
    await east.host.flush();
    await west.inventory.create("ann");
    west.give("ann", "gold", 10);
    expect(await west.inventory.create("bank")).toMatchObject(refused("owned-elsewhere"));
    expect(await west.inventory.send("ann", "bank", "gold", 4)).toEqual({ ok: true, delivered: false });
    await vi.waitFor(() => expect(east.inventory.count("bank", "gold")).toBe(4), 20_000);
    expect(east.changes).toMatchObject([{ type: "add", action: "receive", to: "bank" }]);
    expect(west.inventory.count("ann", "gold")).toBe(6);
  });

  test("a server that loses its leases goes back to what it wrote, and duplicates nothing", async () => {
    const { cluster, east } = await twoServers();
    const { inventory, host, give } = east;
    addServer(host).connect({ id: "ann" });
    await inventory.create("bank");
    await inventory.create("ground", { temporary: true });
    inventory.open("ann", "bank");
    give("bank", "gold", 10);
    await host.flush();
    await inventory.create("new", { slots: 7 });
    inventory.transfer("bank", "ground", "gold", 3);
    inventory.transfer("bank", "new", "gold", 3);
    cluster.expire("east");
    await expect(host.flush()).rejects.toMatchObject({ code: "lease-lost" });
    await host.idle();
    expect(["bank", "ground", "new"].map((id) => inventory.count(id))).toEqual([10, 0, 0]);
    expect([inventory.get("bank")?.viewers, inventory.get("new")?.free]).toEqual([["ann"], 7]);
  });
});
