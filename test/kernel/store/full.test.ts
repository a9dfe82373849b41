import fc from "fast-check";
import { addManager, memoryStore } from "modyard";
import { expect, test } from "vitest";
import { mod, testHost } from "../../support/mods.js";
import { journalOn } from "./journals.js";

/** Turns down every batch with a record longer than `room`. */
function smallStore() {
  const inner = memoryStore();
  const store = {
    room: 100,
    stored: {},
    async open() {
      const connection = await inner.open();
      async function write(batch) {
        if (batch.records.some(({ text }) => text?.length > store.room))
          throw new DOMException("", "QuotaExceededError");
        await connection.write(batch);
        for (const { space, key, text } of batch.records) store.stored[`${space}/${key}`] = text;
      }
      return { ...connection, write };
    },
  };
  return store;
}

const LARGE = "x".repeat(1000);

test("a record that does not fit holds up only what was changed with it, and until it is removed", async () => {
  const store = smallStore();
  const journal = await journalOn(store);
  const table = await journal.table("hoard");
  table.set("large", LARGE);
  journal.space("from").put("gold", 0);
  await null;
  journal.space("from").put("silver", 0);
  journal.space("to").put("silver", 10);
  await null;
  journal.space("apart").put("gold", 100);
  await expect(journal.flush()).rejects.toMatchObject({
    code: "store-full",
    message: expect.stringMatching(/"hoard".*out of space: QuotaExceededError/),
  });
  expect(store.stored).toEqual({ "apart/gold": "100" });
  expect(await journal.space("to").read("silver")).toBe(10);
  table.delete("large");
  await journal.flush();
  expect(store.stored).toEqual({
    "apart/gold": "100",
    "from/gold": "0",
    "from/silver": "0",
    "to/silver": "10",
  });
});

test("no transfer is stored by half, however the store fills and empties", async () => {
  const step = fc.record({
    from: fc.nat(3),
    to: fc.nat(3),
    large: fc.option(fc.boolean()),
    flush: fc.boolean(),
  });
  const property = fc.asyncProperty(fc.array(step, { maxLength: 12 }), async (steps) => {
    const store = smallStore();
    const journal = await journalOn(store);
    const tables = await Promise.all([0, 1, 2, 3].map((index) => journal.table(`t${index}`)));
    const stored = () => tables.map((_, index) => Number(store.stored[`t${index}/gold`] ?? 0));
    for (const { from, to, large, flush } of steps) {
      tables[from].set("gold", (tables[from].get("gold") ?? 0) - 1);
      tables[to].set("gold", (tables[to].get("gold") ?? 0) + 1);
      if (large !== null) tables[to].set("note", large ? LARGE : "");
      await (flush ? journal.flush().catch(() => undefined) : null);
      expect(stored().reduce((sum, gold) => sum + gold)).toBe(0);
    }
    store.room = Infinity;
    await journal.close();
    expect(stored()).toEqual(tables.map((table) => table.get("gold") ?? 0));
  });
  await fc.assert(property, { seed: 15, numRuns: 200 });
});

test("an update for which there is no room is refused, and the old version stays", async () => {
  const store = Object.assign(smallStore(), { room: 2000 });
  const { host } = await testHost({ store });
  const manager = addManager(host);
  await manager.install(mod("lamp", ""));
  const before = { ...store.stored };
  store.room = 100;
  expect(await manager.install(mod("lamp", "", { version: "2.0.0" }))).toMatchObject({
    reason: "store-full",
  });
  await host.flush();
  expect(store.stored).toEqual(before);
  expect(host.mods()).toMatchObject([{ state: "running", manifest: { version: "1.0.0" } }]);
});
