import { readFileSync } from "node:fs";
import path from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import {
  addInventory,
  addManager,
  createHost,
  defineCapability,
  defineHook,
  memoryStore,
  readSave,
  z,
} from "modyard";
import { createClient } from "modyard/client";
import { sqliteStore } from "modyard/node";
import { describe, expect, test } from "vitest";
import { crc32 } from "../../../host/kernel/text/crc32.js";
import { folderWith } from "../../support/cli.js";
import { mod, testHost } from "../../support/mods.js";
import { diary, PLAYED, playedWorld, startWorld, stateOf } from "./world.js";

const opened = (bytes, mods?) => startWorld({ store: memoryStore({ from: bytes }) }, mods);

/** A store as one was written for the first release, whose writes pass through `write`. */
function ownStore(write = (batch, pass) => pass(batch), inner = memoryStore()) {
  return {
    async open() {
      const { spaces, ...connection } = await inner.open();
      return { ...connection, write: (batch) => write(batch, connection.write) };
    },
  };
}

describe.each([
  ["memory", memoryStore],
  ["SQLite", () => sqliteStore(path.join(folderWith(), "world.db"))],
  ["a store of the game's own", ownStore],
])("a save from %s", (_, store) => {
  test("is of the moment of the call, and opens in a new host", async () => {
    const { host, inventory } = await playedWorld({ store: store() });
    const saving = host.save();
    inventory.add("chest", "gold", 100);
    host.tick(50);
    await host.flush();
    expect(await stateOf(await opened(await saving))).toEqual(PLAYED);
    expect(readSave(await saving)).toEqual({ mods: [{ id: "diary", version: "1.0.0" }] });
  });

  test("is restored into the running host, and into its store", async () => {
    const kept = store();
    const world = await playedWorld({ store: kept });
    const { host, inventory } = world;
    const bytes = await host.save();
    await inventory.load("bob");
    inventory.add("bob", "gold", 50);
    await inventory.load("later", { slots: 1 });
    host.settings.set("diary", "pace", 9);
    await host.flush();
    inventory.clear("chest");
    host.tick(50);
    await host.restore(bytes);
    expect(await stateOf(world)).toEqual(PLAYED);
    expect(await inventory.load("later")).toMatchObject({ reason: "unknown-inventory" });
    await host.close();
    expect(await stateOf(await startWorld({ store: kept }))).toEqual(PLAYED);
  });
});

test("players stay connected, see the old items, and keep what is theirs", async () => {
  const { host, server, inventory } = await playedWorld();
  const manager = addManager(host);
  const client = createClient(server.connect({ id: "ann" }));
  await client.ready;
  inventory.open("ann", "chest");
  const bytes = await host.save();
  inventory.add("chest", "sword");
  host.settings.set("diary", "volume", 5, "ann");
  await manager.install(mod("lamp"));
  await host.restore(bytes);
  host.tick(50);
  const seen = () => JSON.stringify([...client.channel("modyard.inventory").state]);
  await expect.poll(seen).toMatch(/"gold"/);
  expect(seen()).not.toMatch(/"name":"sword","count"/);
  expect([client.status, host.settings.get("diary", "volume", "ann")]).toEqual(["connected", 5]);
  const next = await opened(await host.save());
  expect(await addManager(next.host).load()).toContainEqual(
    expect.objectContaining({ id: "lamp", state: "running" }),
  );
});

test("nothing is doubled by a temporary inventory, and no id is given twice", async () => {
  const long = await playedWorld();
  long.inventory.add("chest", "sword");
  const bytes = await long.host.save();
  const { host, inventory } = await startWorld();
  await inventory.create("hand", { slots: 2, temporary: true });
  await host.restore(bytes);
  inventory.transfer("chest", "hand", "gold", 4);
  await host.restore(bytes);
  for (let count = 0; count < 6; count++) inventory.add("chest", "sword");
  expect([inventory.count("chest", "gold"), inventory.count("hand", "gold")]).toEqual([10, 0]);
  expect(new Set(inventory.items("chest").map(({ id }) => id)).size).toBe(8);
});

test("an inventory that the save lacks leaves nothing waiting to spoil or to be unloaded", async () => {
  const { host, inventory } = await startWorld({}, []);
  inventory.defineItem({ name: "fish", decayMs: 10_000 });
  const bytes = await host.save();
  await inventory.load("net", { slots: 2 });
  inventory.add("net", "fish");
  await host.restore(bytes);
  host.tick(host.limits.inventoryIdleMs * 2);
  expect([inventory.get("net"), inventory.get("chest")?.id]).toEqual([undefined, "chest"]);
});

test("a pile that was dropped after the save is gone", async () => {
  const host = await createHost();
  const inventory = addInventory(host, { ground: {} });
  inventory.defineItem({ name: "gold" });
  await inventory.create("bag", { slots: 1 });
  inventory.add("bag", "gold");
  const bytes = await host.save();
  expect(inventory.drop("bag", "gold", 1, { position: [0, 0] }).ok).toBe(true);
  await host.restore(bytes);
  host.tick(16);
  expect([inventory.piles(), inventory.count("bag")]).toEqual([[], 1]);
  await host.close();
});

test("food is as fresh as it was when it was saved", async () => {
  const { host, inventory } = await startWorld({}, []);
  inventory.defineItem({ name: "fish", decayMs: 10_000 });
  inventory.add("chest", "fish");
  host.tick(2_000);
  const [bytes, [{ quality }]] = [await host.save(), inventory.items("chest")];
  host.tick(5_000);
  await host.restore(bytes);
  expect([quality, inventory.items("chest")[0].quality]).toEqual([80, 80]);
});

test("a restore is one batch, so a crash leaves the old state or the new", async () => {
  const batches = [];
  const { host, inventory } = await playedWorld({
    store: ownStore((batch, pass) => (batches.push(batch), pass(batch))),
  });
  const bytes = await host.save();
  inventory.clear("chest");
  host.settings.set("diary", "pace", 9);
  host.tick(50);
  await host.save();
  await host.flush();
  batches.length = 0;
  await host.restore(bytes);
  expect(batches[0].records.map(({ space, key }) => `${space} ${key}`)).toEqual(
    expect.arrayContaining([
      "inventories chest",
      "inventories @diary/box",
      "settings/diary pace",
      "storage/diary days",
    ]),
  );
});

test("an absent mod is reported, and its data outlasts further saves", async () => {
  const bytes = await (await playedWorld()).host.save();
  const without = await startWorld({}, [mod("lamp")]);
  expect(without.host.compareSave(bytes)).toEqual({
    missing: [{ id: "diary", version: "1.0.0" }],
    changed: [],
    added: [{ id: "lamp", version: "1.0.0" }],
  });
  await without.host.restore(bytes);
  const updated = await opened(await without.host.save(), [diary("2.0.0")]);
  expect(await stateOf(updated)).toEqual(PLAYED);
  expect(updated.host.compareSave(bytes).changed).toEqual([{ id: "diary", saved: "1.0.0", loaded: "2.0.0" }]);
});

test("a save within a tick has the whole tick, and closing waits for it", async () => {
  const world = await startWorld();
  let saving;
  world.host.watch("log", () => (saving ??= world.host.save()));
  const script =
    'import { hooks } from "modyard/mod"; hooks.on("tick", () => console.log("now"), { priority: 1 })';
  await world.load(mod("trigger", script));
  world.host.tick(50);
  await world.host.close();
  expect((await opened(await saving)).logs).toEqual(["day 1 with 1"]);
});

test("a game's own hook and capability called save are as they were", async () => {
  const own = defineHook({
    name: "save",
    kind: "notify",
    description: "",
    event: z.object({ slot: z.int() }),
  });
  const capability = defineCapability({ name: "save", description: "", functions: {} });
  const script = `import { hooks } from "modyard/mod";
    hooks.on("save", ({ slot }) => console.log("slot", slot));
    hooks.on("modyard.save", () => console.log("told"));`;
  for (const early of [true, false]) {
    const { host, load, logs } = await testHost({ hooks: early ? [own] : [], capabilities: [capability] });
    host.define(own);
    await load(mod("old", script));
    host.fire(own, { slot: 2 });
    await host.save();
    expect(logs).toEqual(["slot 2", "told"]);
  }
});

describe("format 1", () => {
  const fixture = readFileSync(new URL("fixtures/format-1.save", import.meta.url));
  const bodyAt = 20 + fixture.readUInt32LE(12);
  const lines = gunzipSync(fixture.subarray(bodyAt, -4)).toString();

  /** A save put together as the manual says. */
  function made({ format = 1, text = lines, header = JSON.parse(fixture.subarray(20, bodyAt).toString()) }) {
    const [json, body] = [Buffer.from(JSON.stringify(header)), gzipSync(text)];
    const bytes = Buffer.concat([Buffer.from("MODYSAVE"), Buffer.alloc(12), json, body, Buffer.alloc(4)]);
    [format, json.length, body.length].forEach((number, index) => bytes.writeUInt32LE(number, 8 + 4 * index));
    bytes.writeUInt32LE(crc32(bytes.subarray(0, -4)), bytes.length - 4);
    return bytes;
  }

  test("the fixture opens, and so does one made by the manual", async () => {
    for (const bytes of [fixture, made({})]) expect(await stateOf(await opened(bytes))).toEqual(PLAYED);
  });

  test("every flipped bit and every cut is noticed", () => {
    for (let at = 0; at < fixture.length; at++) {
      const flipped = Uint8Array.from(fixture, (byte, index) =>
        index === at ? byte ^ (1 << (at % 8)) : byte,
      );
      expect(() => readSave(flipped)).toThrow(expect.objectContaining({ code: "save-damaged" }));
      expect(() => readSave(fixture.subarray(0, at))).toThrow(/cut short/);
    }
  });

  test.each([
    ["newer", "save-newer", made({ format: 2 })],
    ["cut", "save-damaged", fixture.subarray(0, -9)],
    ["another kind of file", "save-damaged", Buffer.from("SQLite format 3")],
    ["larger than it says", "save-damaged", made({ text: lines + " ".repeat(5e6) })],
    ["short of a record", "save-damaged", made({ text: lines.slice(lines.indexOf("\n") + 1) })],
    ["wrong in a key", "save-damaged", made({ text: lines.replace("days", "d\\ts") })],
  ])("a save that is %s is refused, with nothing touched", async (_, code, bytes) => {
    const { host, inventory, logs } = await startWorld();
    inventory.add("chest", "gold", 1);
    await expect(host.restore(bytes)).rejects.toMatchObject({ code });
    await expect(createHost({ store: memoryStore({ from: bytes }) })).rejects.toMatchObject({ code });
    expect([inventory.count("chest", "gold"), logs.length]).toEqual([1, 1]);
  });
});
