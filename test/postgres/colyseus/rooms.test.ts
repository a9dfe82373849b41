import { setTimeout as sleep } from "node:timers/promises";
import { addInventory } from "modyard";
import { createRooms } from "modyard/colyseus";
import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { StandInRoom } from "../../engines/colyseus/stand-in.js";
import { cableTo } from "../cable.js";
import { useDatabase } from "../database.js";

const database = useDatabase();
const eventually = (check) => vi.waitFor(check, { timeout: 30_000 });

const files = {
  "mod.json":
    '{ "id": "shop", "version": "1.0.0", "api": 1, "permissions": ["storage", "inventory", "inventory.read", "inventory.write"] }',
  "main.js": `import { inventory, storage } from "modyard/mod";
    storage.set("starts", (storage.get("starts") ?? 0) + 1);
    console.log(storage.get("starts"));
    for (const id of ["till", "safe", "loot"]) inventory.create(id, { slots: 9 });
    inventory.add("loot", "gold", 5);
    setInterval(() => inventory.transferAll("till", "safe"), 10);`,
};

function newProcess(schema, url = database.url, leaseMs = 10_000, keepUnclaimed = true) {
  const warnings = [];
  const rooms = createRooms({
    database: { url, schema, leaseMs },
    keepUnclaimed,
    onWarning: ({ code }) => warnings.push(code),
  });
  onTestFinished(() => rooms.close().catch(() => {}));
  async function open(options) {
    const room = new StandInRoom();
    const { host, carry } = await rooms.open(room, options);
    const [inventory, logs] = [addInventory(host, { ground: {} }), []];
    host.watch("log", ({ text }) => logs.push(text));
    host.watch("warning", () => {});
    inventory.defineItem({ name: "gold", stack: 50 });
    carry(inventory, { settings: { slots: 9 }, created: (id) => inventory.add(id, "gold", 20) });
    await host.load([{ files }], { grant: "all" });
    await host.flush();
    return { room, host, inventory, logs };
  }
  return { open, warnings };
}

const rowsOf = (schema, table) => database.query(`SELECT * FROM ${schema}.${table}`);

test("30 rooms have one connection, renew their leases together, and leave no row", async () => {
  const schema = database.newSchema();
  const { open } = newProcess(schema, `${database.url}?application_name=${schema}`);
  const opened = await Promise.all(Array.from({ length: 30 }, () => open()));
  const connections = "SELECT 1 FROM pg_stat_activity WHERE application_name = $1";
  expect(await database.query(connections, [schema])).toHaveLength(1);

  const query = vi.spyOn(pg.Client.prototype, "query");
  onTestFinished(() => query.mockRestore());
  const renewed = () =>
    query.mock.calls.map(([text]) => /ANY \(\$\w+\$(.*?)\$\w+\$::bigint/.exec(text)?.[1].split(",").length);
  await eventually(() => expect(renewed()).toContain(30));

  await Promise.all(opened.map(({ room }) => room.disconnect()));
  for (const table of ["records", "servers", "tenures", "leases"])
    expect(await rowsOf(schema, table)).toEqual([]);
});

test("what a player left with a mod or on the ground is kept when the room ends, and what the mod made is not", async () => {
  const schema = database.newSchema();
  const { open, warnings } = newProcess(schema);
  const first = await open();
  await first.room.join({ id: "ann" });
  first.inventory.transfer("player:ann", "@shop/till", "gold", 7);
  first.inventory.drop("player:ann", "gold", 2, { position: [0, 0] });
  first.host.tick(50);
  expect(first.inventory.count("@shop/safe")).toBe(7);
  await first.room.disconnect();

  const { room, inventory, logs } = await open();
  await room.join({ id: "ann" });
  const unclaimed = await inventory.list("unclaimed:");
  for (const id of unclaimed) await inventory.load(id);
  expect(await inventory.list()).toEqual([
    "player:ann",
    expect.stringMatching(/^unclaimed:ground:/),
    expect.stringMatching(/^unclaimed:shop:/),
  ]);
  expect([...unclaimed, "player:ann"].map((id) => inventory.count(id))).toEqual([2, 7, 11]);
  expect([warnings, logs]).toEqual([["items-unclaimed", "items-unclaimed"], ["1"]]);
});

test("without keepUnclaimed, only the player's own inventory is left", async () => {
  const schema = database.newSchema();
  const { room, inventory } = await newProcess(schema, database.url, 10_000, false).open();
  await room.join({ id: "ann" });
  expect(inventory.transfer("player:ann", "@shop/till", "gold", 7).ok).toBe(true);
  expect(inventory.drop("player:ann", "gold", 2, { position: [0, 0] }).ok).toBe(true);
  await room.disconnect();
  expect(await rowsOf(schema, "records")).toMatchObject([{ key: "player:ann" }]);
});

test("a room with a name finds what its mods stored the last time", async () => {
  const { open } = newProcess(database.newSchema());
  await (await open({ name: "town" })).room.disconnect();
  const { logs, inventory } = await open({ name: "town" });
  expect([logs, inventory.count("@shop/loot")]).toEqual([["2"], 10]);
  await expect(open({ name: "~town" })).rejects.toThrow(/A room's name/);
});

test("rooms outlive an outage of the database, and one that was taken for dead ends", async () => {
  const [schema, cable] = [database.newSchema(), await cableTo(database.url)];
  const { room, host, inventory } = await newProcess(schema, cable.url, 200).open();
  cable.unplug();
  await sleep(2_600);
  cable.plugIn();
  inventory.add("@shop/loot", "gold");
  await host.flush();
  expect(room.disconnected).toBe(false);

  await newProcess(schema, database.url, 200).open({ name: "town" });
  cable.unplug();
  await eventually(async () => expect(await rowsOf(schema, "servers")).toMatchObject([{ name: "town" }]));
  cable.plugIn();
  await eventually(() => expect(room.disconnected).toBe(true));
});
