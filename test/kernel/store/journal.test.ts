import fc from "fast-check";
import { memoryStore } from "modyard";
import { expect, test, vi } from "vitest";
import { journalOn } from "./journals.js";

/** A memory store whose calls pass through `faults`, and which lists the batches that landed. */
function unreliableStore() {
  const inner = memoryStore();
  const store = {
    inner,
    batches: [],
    faults: { beforeWrite() {}, afterWrite() {}, beforeRead() {} },
    async open() {
      const connection = await inner.open();
      return {
        ...connection,
        async read(space, keys) {
          await store.faults.beforeRead();
          return connection.read(space, keys);
        },
        async write(batch) {
          await store.faults.beforeWrite();
          await connection.write(batch);
          store.batches.push(Object.fromEntries(batch.records.map(({ key, text }) => [key, text])));
          await store.faults.afterWrite();
        },
      };
    },
  };
  return store;
}

const diskFull = () => Promise.reject(new Error("disk full"));
const failing = (times) => () => (times-- > 0 ? diskFull() : undefined);

test("all changes of one synchronous run are one batch, even with a flush in the middle", async () => {
  const store = unreliableStore();
  const journal = await journalOn(store);
  const table = await journal.table("table");
  journal.space("a").put("first", 1);
  const flushed = journal.flush();
  table.set("second", 2);
  await flushed;
  expect(store.batches).toEqual([{ first: "1", second: "2" }]);
});

test("changes are written without a flush", async () => {
  const store = unreliableStore();
  (await journalOn(store)).space("a").put("k", 1);
  await vi.waitFor(() => expect(store.batches).toEqual([{ k: "1" }]));
});

test("put copies at once, and putLazy once for a batch", async () => {
  const store = unreliableStore();
  const journal = await journalOn(store);
  const state = { n: 0 };
  const snapshot = vi.fn(() => state);
  journal.space("a").put("eager", state);
  while (++state.n < 100) journal.space("a").putLazy("lazy", snapshot);
  store.faults.beforeWrite = failing(2);
  await journal.flush();
  expect(store.batches).toEqual([{ eager: '{"n":0}', lazy: '{"n":100}' }]);
  expect(snapshot).toHaveBeenCalledOnce();
});

test("a table's key that comes and goes within a batch costs nothing", async () => {
  const store = unreliableStore();
  const journal = await journalOn(store);
  const table = await journal.table("table");
  table.set("kept", 1);
  table.set("passing", 1);
  table.delete("passing");
  await journal.flush();
  table.delete("kept");
  table.set("kept", 1);
  await journal.flush();
  expect(store.batches).toStrictEqual([{ kept: "1" }]);
});

test("a failed write is kept, seen by reads, reported once and written before later ones", async () => {
  const store = unreliableStore();
  const journal = await journalOn(store);
  store.faults.beforeWrite = diskFull;
  journal.space("a").put("stash", []);
  await vi.waitFor(() => expect(journal.warnings).toHaveLength(1));
  journal.space("a").put("later", 1);
  expect(await journal.space("a").read("stash")).toEqual([]);
  store.faults.beforeWrite = failing(2);
  await journal.flush();
  expect(store.batches).toEqual([{ stash: "[]" }, { later: "1" }]);
  expect(journal.warnings).toMatchObject([
    { code: "store-unavailable", message: expect.stringContaining("disk full") },
  ]);
});

test.each([
  ["fails", diskFull, /disk full/],
  ["never answers", () => new Promise(() => {}), /no answer/],
])("flush, reads and close give up on a store that %s", async (_, fault, cause) => {
  const store = unreliableStore();
  const journal = await journalOn(store, { storeWaitMs: 60 });
  store.faults.beforeWrite = store.faults.beforeRead = fault;
  journal.space("a").put("k", 1);
  const unavailable = { code: "store-unavailable", message: expect.stringMatching(cause) };
  await expect(journal.flush()).rejects.toMatchObject(unavailable);
  await expect(journal.space("a").read("other")).rejects.toMatchObject({ code: "store-unavailable" });
  await expect(journal.close()).rejects.toThrow(/were not saved/);
});

test("flush waits longer for a large batch", async () => {
  const store = unreliableStore();
  const journal = await journalOn(store, { storeWaitMs: 10 });
  store.faults.beforeWrite = () => new Promise((resolve) => setTimeout(resolve, 100));
  for (let index = 0; index < 10_000; index++) journal.space("a").put(`k${index}`, 1);
  await journal.flush();
  expect(store.batches).toHaveLength(1);
});

test("changes outlast a flush that gave up", async () => {
  const store = unreliableStore();
  const journal = await journalOn(store, { storeWaitMs: 30 });
  store.faults.beforeWrite = diskFull;
  journal.space("a").put("k", 1);
  await expect(journal.flush()).rejects.toThrow(/will be tried again/);
  store.faults.beforeWrite = () => {};
  await vi.waitFor(() => expect(store.batches).toEqual([{ k: "1" }]), 5_000);
});

test("a read that fails is tried again", async () => {
  const store = unreliableStore();
  const journal = await journalOn(store);
  journal.space("a").put("k", 1);
  await journal.flush();
  store.faults.beforeRead = failing(2);
  expect(await journal.space("a").read("k")).toBe(1);
});

test("a record that is not JSON is named and left alone", async () => {
  const store = memoryStore();
  const raw = await store.open();
  await raw.write({ number: 1, records: [{ space: "s", key: "bad", text: "{" }], claims: [], releases: [] });
  await raw.close();
  const space = (await journalOn(store)).leased("s");
  await expect(space.read("bad")).rejects.toMatchObject({ code: "store-damaged" });
  expect(await space.acquire(["bad", "good"])).toEqual([
    { ok: false, reason: "store-damaged", message: expect.stringContaining('"bad"') },
    { ok: true, value: undefined },
  ]);
  expect(() => space.put("bad", 1)).toThrow(/does not hold/);
});

test("misuse throws, and changes nothing", async () => {
  const store = unreliableStore();
  const journal = await journalOn(store);
  const table = await journal.table("t");
  expect(() => table.set("k".repeat(321), 1)).toThrow(/at most 320/);
  expect(() => journal.space("parcels")).toThrow(/cannot be the name/);
  await expect(journalOn("world.db")).rejects.toMatchObject({ code: "bad-option" });
  await journal.close();
  expect(() => table.set("k", 1)).toThrow(/closed/);
  await expect(journal.space("s").read("k")).rejects.toMatchObject({ code: "closed" });
  expect([table.size, store.batches]).toEqual([0, []]);
});

test("a parcel is accepted only once, also while its record is being acquired again", async () => {
  const store = unreliableStore();
  const players = (await journalOn(store)).leased("players");
  players.send("ann", "gift");
  await players.acquire(["ann"]);
  const [parcel] = players.parcels("ann");
  let reads = 0;
  store.faults.beforeRead = () => ++reads === 2 && parcel.accept();
  await players.acquire(["ann"]);
  expect(players.parcels("ann")).toEqual([]);
  expect(() => parcel.accept()).toThrow(/accepted already/);
});

test("whatever fails, the store only ever holds a state that once existed", async () => {
  const step = fc.record({ from: fc.nat(3), to: fc.nat(3), wait: fc.constantFrom("no", "turn", "flush") });
  const fault = fc.constantFrom("none", "none", "beforeWrite", "afterWrite");
  const property = fc.asyncProperty(
    fc.array(step),
    fc.array(fault, { maxLength: 3 }),
    async (steps, faults) => {
      const store = unreliableStore();
      for (const moment of ["beforeWrite", "afterWrite"]) {
        store.faults[moment] = () => faults[0] === moment && faults.shift() && diskFull();
      }
      const journal = await journalOn(store, { writeDelayMs: 0 });
      const gold = [0, 0, 0, 0];
      const existed = [String(gold)];
      for (const { from, to, wait } of steps) {
        gold[from]--;
        gold[to]++;
        for (const purse of [from, to]) journal.space("gold").putLazy(String(purse), () => gold[purse]);
        existed.push(String(gold));
        if (faults[0] === "none") faults.shift();
        if (wait !== "no") await (wait === "flush" ? journal.flush() : new Promise(setImmediate));
      }
      await journal.close();
      const stored = [0, 0, 0, 0];
      for (const batch of store.batches) expect(existed).toContain(String(Object.assign(stored, batch)));
      expect(String(stored)).toBe(String(gold));
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 30 });
});

test("any plain data under any key comes back exactly", async () => {
  const journal = await journalOn(memoryStore());
  const text = fc.string({
    unit: fc.constantFrom("~", '"', "\\", "u", "0", "\0", "\ud83d", "\ude00", "NaN"),
  });
  const data = fc.anything({
    key: text,
    values: [text, fc.double(), fc.constantFrom(undefined, null, true)],
  });
  const property = fc.asyncProperty(text, data, async (key, value) => {
    journal.space("s").put(key, value);
    await journal.flush();
    expect((await journal.space("s").readAll(key.slice(0, -1))).get(key)).toStrictEqual(value);
  });
  await fc.assert(property, { seed: 4, numRuns: 300 });
});
