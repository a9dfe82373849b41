import { postgresStore } from "modyard/node";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { journalOn } from "../kernel/store/journals.js";
import { cableTo } from "./cable.js";
import { poolerTo, useDatabase } from "./database.js";

const database = useDatabase();
const soon = (read) => expect.poll(read, { timeout: 20_000 });

test("behind a lock, the database ends each statement that the server gives up", async () => {
  const schema = database.newSchema();
  const journal = await journalOn(postgresStore(database.url, { schema, leaseMs: 600 }));
  const admin = new pg.Client(database.url);
  await admin.connect();
  onTestFinished(() => admin.end());
  await admin.query(`BEGIN; LOCK ${schema}.records`);
  journal.space("s").put("gold", 100);
  await soon(() => journal.warnings.length).toBeGreaterThan(0);
  expect(journal.warnings[0].message).toMatch(/canceling statement due to/);
  const waiting = `SELECT pid FROM pg_locks WHERE NOT granted AND relation = '${schema}.records'::regclass`;
  await soon(() => database.query(waiting)).toHaveLength(1);
  await admin.query("COMMIT");
  await journal.flush();
});

test("a link that falls silent within a write holds no lock, so another server takes over", async () => {
  const schema = database.newSchema();
  const cable = await cableTo(database.url);
  const east = await journalOn(postgresStore(cable.url, { schema, server: "east", leaseMs: 600 }), {
    storeWaitMs: 200,
  });
  const west = await journalOn(postgresStore(database.url, { schema, server: "west", leaseMs: 600 }));
  const purses = east.leased("purses");
  await purses.acquire(["ann"]);
  purses.put("ann", 10);
  await east.flush();
  cable.silenceAtEndOf("unconfirmed");
  purses.put("ann", "unconfirmed");
  await soon(() => cable.state).toBe("silent");
  expect(await west.leased("purses").acquire(["ann"], { waitMs: 15_000 })).toEqual([{ ok: true, value: 10 }]);
});

test("behind PgBouncer in transaction mode, every commit waits for the disk", async () => {
  const schema = database.newSchema();
  await database.query("ALTER ROLE CURRENT_USER SET synchronous_commit = off");
  onTestFinished(() => database.query("ALTER ROLE CURRENT_USER RESET synchronous_commit"));
  const journal = await journalOn(postgresStore(await poolerTo(database.url), { schema }));
  await database.query(
    `ALTER TABLE ${schema}.records ADD mode text DEFAULT current_setting('synchronous_commit')`,
  );
  journal.space("s").put("gold", 100);
  await journal.flush();
  expect(await database.query(`SELECT mode FROM ${schema}.records`)).toEqual([{ mode: "on" }]);
});

test("a record that the database refuses holds up no other, and the leases live on", async () => {
  const schema = database.newSchema();
  const journal = await journalOn(postgresStore(database.url, { schema, leaseMs: 600 }));
  await database.query(`ALTER TABLE ${schema}.records ADD CHECK (length(value) < 100)`);
  const purses = journal.leased("purses");
  purses.claim("ann");
  purses.put("ann", "x".repeat(100));
  await null;
  journal.space("s").put("gold", `'$1 $$ \\ "; --`);
  await expect(journal.flush()).rejects.toMatchObject({ code: "store-refused" });
  const stored = () => database.query(`SELECT value::json FROM ${schema}.records ORDER BY key`);
  expect(await stored()).toEqual([{ value: `'$1 $$ \\ "; --` }]);
  purses.put("ann", 1);
  await journal.flush();
  expect([purses.holds("ann"), (await stored())[0]]).toEqual([true, { value: 1 }]);
});
