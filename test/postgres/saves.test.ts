import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { memoryStore } from "modyard";
import { postgresStore } from "modyard/node";
import { expect, test, vi } from "vitest";
import { PLAYED, playedWorld, startWorld, stateOf } from "../features/saves/world.js";
import { folderWith, modyard } from "../support/cli.js";
import { testHost } from "../support/mods.js";
import { cableTo } from "./cable.js";
import { useDatabase } from "./database.js";

const database = useDatabase();

test("a game moves from a save to a server's store, and from there to a save", async () => {
  const schema = database.newSchema();
  const [first, second] = ["first.save", "second.save"].map((name) => path.join(folderWith(), name));
  writeFileSync(first, await (await playedWorld()).host.save());
  const place = [database.url, "--schema", schema, "--server", "eu-1"];
  expect(modyard("save", first, "--to", ...place).status).toBe(0);
  expect(modyard("save", second, "--from", ...place).status).toBe(0);
  const store = postgresStore(database.url, { schema, server: "eu-1" });
  expect(await stateOf(await startWorld({ store }))).toEqual(PLAYED);
  expect(await stateOf(await startWorld({ store: memoryStore({ from: readFileSync(second) }) }))).toEqual(
    PLAYED,
  );
});

test("a server saves and restores while it is alone, and not otherwise", async () => {
  const schema = database.newSchema();
  const world = await playedWorld({ store: postgresStore(database.url, { schema }) });
  const { host, inventory, warnings } = world;
  const [empty, bytes] = [await (await startWorld({}, [])).host.save(), await host.save()];
  await host.restore(empty);
  expect([inventory.count("chest", "gold"), world.logs.at(-1)]).toEqual([0, "day 0 with 0"]);
  await host.restore(bytes);
  await host.flush();
  expect([await stateOf(world), warnings]).toEqual([PLAYED, []]);
  await startWorld({ store: postgresStore(database.url, { schema, server: "other" }) }, []);
  await expect(host.save()).rejects.toMatchObject({ code: "store-busy" });
  await expect(host.restore(empty)).rejects.toMatchObject({ code: "store-busy" });
  expect(inventory.count("chest", "gold")).toBe(10);
});

test("a server that was cut off during a restore cannot write the old world over it", async () => {
  const schema = database.newSchema();
  const cable = await cableTo(database.url);
  const away = await startWorld(
    { store: postgresStore(cable.url, { schema, server: "away", leaseMs: 300 }) },
    [],
  );
  await away.host.flush();
  cable.unplug();
  away.inventory.add("chest", "gold", 99);
  const bytes = await (await playedWorld()).host.save();
  const { host } = await testHost({ store: postgresStore(database.url, { schema }) });
  await vi.waitFor(() => host.restore(bytes), { timeout: 20_000 });
  cable.plugIn();
  await expect(away.host.flush()).rejects.toMatchObject({ code: "lease-lost" });
  await expect.poll(() => away.inventory.count("chest", "gold"), { timeout: 20_000 }).toBe(10);
});
