import { postgresStore } from "modyard/node";
import { describe, expect, test, vi } from "vitest";
import { contract } from "../kernel/store/contract.js";
import { journalOn } from "../kernel/store/journals.js";
import { cableTo } from "./cable.js";
import { useDatabase } from "./database.js";

const database = useDatabase();
const soon = (read) => expect.poll(read, { timeout: 15_000 });

async function serverOn(schema, server, options = {}) {
  const cable = await cableTo(database.url);
  const journal = await journalOn(postgresStore(cable.url, { schema, server, leaseMs: 600, ...options }));
  const listener = { parcels: vi.fn(), wanted: vi.fn(), lost: vi.fn() };
  journal.onLost(listener.lost);
  return { cable, journal, listener, purses: journal.leased("purses", listener) };
}

/** Two servers, of which `east` holds the purses of Ann, who has 10 gold, and Bob, who has none. */
async function twoServers(options) {
  const schema = database.newSchema();
  const [east, west] = await Promise.all(["east", "west"].map((name) => serverOn(schema, name, options)));
  await east.purses.acquire(["ann", "bob"]);
  east.purses.put("ann", 10);
  east.purses.put("bob", 0);
  await east.journal.flush();
  return { east, west, schema };
}

describe("the contract", () => {
  test.each(Object.keys(contract))("%s", async (title) => {
    const store = postgresStore(database.url, { schema: database.newSchema(), leaseMs: 1_000 });
    expect(await contract[title].run(() => journalOn(store))).toStrictEqual(contract[title].expected);
  });
});

describe("opening", () => {
  test.each([
    ["of a newer format", "store-newer", "UPDATE meta SET value = '2'"],
    ["without a format", "store-damaged", "DELETE FROM meta"],
    ["of another program", "store-damaged", "ALTER TABLE meta RENAME value TO other"],
    ["without one of its tables", "store-damaged", "DROP TABLE leases"],
  ])("a schema %s is refused and left untouched", async (_, code, spoil) => {
    const schema = database.newSchema();
    await (await journalOn(postgresStore(database.url, { schema }))).close();
    await database.query(`SET search_path = ${schema}; ${spoil}`);
    const state = () =>
      database.query(
        `SELECT *, ARRAY (SELECT tablename::text FROM pg_tables WHERE schemaname = $1 ORDER BY 1) FROM ${schema}.servers`,
        [schema],
      );
    const before = await state();
    await expect(journalOn(postgresStore(database.url, { schema }))).rejects.toMatchObject({ code });
    expect(await state()).toEqual(before);
  });

  test("a database that is down is reported without the password", async () => {
    const cable = await cableTo(database.url);
    cable.unplug();
    const url = Object.assign(new URL(cable.url), { password: "hunter2" }).href;
    const error = await journalOn(postgresStore(url)).catch((error) => error);
    expect(error.code).toBe("store-unavailable");
    expect(error.message).not.toContain("hunter2");
  });

  test("wrong options are named", () => {
    expect(() => postgresStore(undefined)).toThrow(/needs a URL/);
    expect(() => postgresStore(database.url, { schema: 'a"; --' })).toThrow(/schema/);
    expect(() => postgresStore(database.url, { lease: 5 })).toThrow(/lease/);
  });
});

describe("several servers", () => {
  test("each has its own tables, and all see a shared space", async () => {
    const { east, west } = await twoServers();
    (await east.journal.table("storage")).set("k", "east's");
    east.journal.space("keys", { shared: true }).put("ann", "W");
    await east.journal.flush();
    expect((await west.journal.table("storage")).size).toBe(0);
    expect(await west.journal.space("keys", { shared: true }).read("ann")).toBe("W");
  });

  test("a lease renews itself, and is kept against a server that waits for it", async () => {
    const { east, west } = await twoServers({ leaseMs: 1_500 });
    expect(await west.purses.acquire(["ann", "cat"], { waitMs: 2_000 })).toMatchObject([
      { ok: false, reason: "held-elsewhere", server: "east" },
      { ok: true },
    ]);
    expect(east.listener.wanted).toHaveBeenCalledWith("ann");
    expect(east.listener.lost).not.toHaveBeenCalled();
  });

  test("a hand-over brings the last changes along", async () => {
    const { east, west } = await twoServers({ leaseMs: 60_000 });
    east.listener.wanted.mockImplementation((key) => {
      east.purses.put(key, 7);
      east.purses.release(key);
    });
    expect(await west.purses.acquire(["ann"], { waitMs: 20_000 })).toEqual([{ ok: true, value: 7 }]);
    expect(await east.purses.acquire(["ann"])).toMatchObject([{ server: "west" }]);
  });

  test("closing frees the leases at once", async () => {
    const { east, west } = await twoServers({ leaseMs: 60_000 });
    await east.journal.close();
    expect(await west.purses.acquire(["ann"])).toEqual([{ ok: true, value: 10 }]);
  });

  test("a record made and released in one batch becomes free", async () => {
    const { east, west } = await twoServers({ leaseMs: 60_000 });
    east.purses.claim("cat");
    east.purses.put("cat", 1);
    east.purses.release("cat");
    await east.journal.flush();
    expect(await west.purses.acquire(["cat"], { waitMs: 20_000 })).toEqual([{ ok: true, value: 1 }]);
  });

  test("an outage longer than the lease loses nothing if nobody takes over", async () => {
    const { east, west } = await twoServers();
    east.cable.unplug();
    east.purses.put("ann", 11);
    setTimeout(east.cable.plugIn, 900);
    await east.journal.flush();
    expect(await west.purses.read("ann")).toBe(11);
    expect(east.listener.lost).not.toHaveBeenCalled();
  });

  test("a connection that goes silent is replaced", async () => {
    const { east, west } = await twoServers();
    east.cable.silence();
    east.purses.put("ann", 11);
    setTimeout(east.cable.plugIn, 200);
    await east.journal.flush();
    expect(await west.purses.read("ann")).toBe(11);
  });

  test("losing one lease drops every unwritten change, whatever it touched", async () => {
    const { east, west } = await twoServers();
    const bank = await east.journal.table("bank");
    bank.set("gold", 0);
    await east.journal.flush();
    east.cable.unplug();
    east.purses.put("ann", 0);
    east.purses.put("bob", 9);
    bank.set("gold", 1);
    const flushed = east.journal.flush().catch((error) => error.code);
    expect(await west.purses.acquire(["ann"], { waitMs: 20_000 })).toEqual([{ ok: true, value: 10 }]);
    east.purses.put("bob", 0);
    east.purses.send("cat", 4);
    bank.set("gold", 6);
    bank.set("new", true);
    east.cable.plugIn();

    expect(await flushed).toBe("lease-lost");
    expect(east.listener.lost).toHaveBeenCalledOnce();
    expect([bank.keys(), bank.get("gold"), east.purses.holds("bob")]).toEqual([["gold"], 0, false]);
    expect(await east.purses.acquire(["ann", "bob", "cat"])).toMatchObject([{ ok: false }, { value: 0 }, {}]);
    expect(east.purses.parcels("cat")).toEqual([]);
  });

  test("the next flush reports changes that were dropped while nobody waited", async () => {
    const { east, west } = await twoServers();
    east.cable.unplug();
    east.purses.put("bob", 1);
    await west.purses.acquire(["ann"], { waitMs: 20_000 });
    east.cable.plugIn();
    await soon(() => east.listener.lost.mock.calls).toHaveLength(1);
    await expect(east.journal.flush()).rejects.toMatchObject({ code: "lease-lost" });
    await east.journal.flush();
  });

  test("a parcel whose sender never heard that it was written arrives once", async () => {
    const { east, west } = await twoServers();
    const received = [];
    west.listener.parcels.mockImplementation((key) => {
      for (const parcel of west.purses.parcels(key)) {
        received.push(parcel.content);
        parcel.accept();
      }
    });
    await west.purses.acquire(["cat"]);
    east.cable.loseAnswerTo("a gift");
    east.purses.send("cat", "a gift");
    await soon(() => received).toHaveLength(1);
    await west.journal.flush();
    expect(east.cable.state).toBe("down");
    east.cable.plugIn();
    east.purses.send("cat", "another");
    await east.journal.flush();
    await soon(() => received).toEqual(["a gift", "another"]);
  });

  test("a batch that landed unacknowledged before a takeover is neither undone nor written again", async () => {
    const { east, west } = await twoServers();
    const bank = await east.journal.table("bank");
    east.cable.loseAnswerTo("deposit");
    east.purses.put("ann", 0);
    bank.set("deposit", 10);
    const flushed = east.journal.flush();
    expect(await west.purses.acquire(["ann"], { waitMs: 20_000 })).toEqual([{ ok: true, value: 0 }]);
    west.purses.put("ann", 3);
    await west.journal.flush();
    east.cable.plugIn();
    await flushed;
    await soon(() => east.listener.lost.mock.calls).toHaveLength(1);
    expect([bank.get("deposit"), await east.purses.read("ann")]).toEqual([10, 3]);
  });

  test.each(["held", "stored"])(
    "claiming a record that is %s elsewhere overwrites nothing",
    async (state) => {
      const { east, west } = await twoServers({ leaseMs: 60_000 });
      if (state === "held") east.purses.delete("ann");
      else east.purses.release("ann");
      await east.journal.flush();
      west.purses.claim("ann");
      west.purses.put("ann", 999);
      await expect(west.journal.flush()).rejects.toMatchObject({ code: "lease-lost" });
      expect(await west.purses.read("ann")).toBe(state === "held" ? undefined : 10);
    },
  );

  test("a server that was replaced under its own name never writes again", async () => {
    const { east, schema } = await twoServers();
    const bank = await east.journal.table("bank");
    east.cable.unplug();
    const successor = await serverOn(schema, "east");
    expect(await successor.purses.acquire(["ann"])).toEqual([{ ok: true, value: 10 }]);
    await successor.journal.close();
    east.cable.plugIn();
    await soon(() => east.listener.lost.mock.calls).toHaveLength(1);
    bank.set("gold", 1);
    await expect(east.journal.flush()).rejects.toMatchObject({ code: "store-busy" });
  });
});
