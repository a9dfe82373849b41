import { execFileSync } from "node:child_process";
import {
  copyFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import Database from "libsql";
import { sqliteStore } from "modyard/node";
import { describe, expect, test } from "vitest";
import { folderWith } from "../../support/cli.js";
import { journalOn } from "./journals.js";

function execute(file, sql) {
  const database = new Database(file);
  database.exec(sql);
  database.close();
}

async function savedWorld() {
  const file = path.join(folderWith(), "world.db");
  const journal = await journalOn(sqliteStore(file));
  for (let index = 0; index < 200; index++) journal.space("s").put(`k${index}`, "x".repeat(100));
  await journal.close();
  return file;
}

function filesBeside(file) {
  const folder = path.dirname(file);
  const names = readdirSync(folder).filter((name) => !name.endsWith("-shm"));
  return names.map((name) => [name, readFileSync(path.join(folder, name), "base64")]);
}

function replaceWith(sql) {
  return (file) => {
    rmSync(file);
    execute(file, sql);
  };
}

test.each([
  ["of a newer format", "store-newer", (file) => execute(file, "PRAGMA user_version = 2")],
  ["of another program", "store-damaged", replaceWith("CREATE TABLE scores (n); PRAGMA user_version = 7")],
  ["without its table", "store-damaged", (file) => execute(file, "DROP TABLE records")],
  ["with other columns", "store-damaged", (file) => execute(file, "ALTER TABLE records DROP COLUMN value")],
  ["of text", "store-damaged", (file) => writeFileSync(file, "not a database\n".repeat(100))],
  ["of one byte", "store-damaged", (file) => writeFileSync(file, "\n")],
  ["that was cut short", "store-damaged", (file) => truncateSync(file, 20_000)],
  [
    "with a ruined page",
    "store-damaged",
    (file) => writeFileSync(file, readFileSync(file).fill(7, 20_480, 24_576)),
  ],
])("a file %s is refused and left untouched", async (_, code, spoil) => {
  const file = await savedWorld();
  spoil(file);
  const before = filesBeside(file);
  await expect(journalOn(sqliteStore(file))).rejects.toMatchObject({
    code,
    message: expect.stringContaining("world.db"),
  });
  expect(filesBeside(file)).toEqual(before);
});

test("the log that a newer version left in a crash is not folded in", async () => {
  const file = await savedWorld();
  const crashed = path.join(folderWith(), "world.db");
  const database = new Database(file);
  database.exec("PRAGMA user_version = 2");
  for (const suffix of ["", "-wal"]) copyFileSync(file + suffix, crashed + suffix);
  database.close();
  const before = filesBeside(crashed);
  await expect(journalOn(sqliteStore(crashed))).rejects.toMatchObject({ code: "store-newer" });
  expect(filesBeside(crashed)).toEqual(before);
});

test("a record that is not UTF-8 is an error of that record alone", async () => {
  const file = await savedWorld();
  execute(file, "UPDATE records SET value = CAST(x'22ff22' AS TEXT) WHERE key = 'k1'");
  const space = (await journalOn(sqliteStore(file))).space("s");
  await expect(space.read("k1")).rejects.toMatchObject({ code: "store-damaged" });
  expect(await space.read("k2")).toHaveLength(100);
});

test("closing leaves everything in the one file", async () => {
  const file = await savedWorld();
  expect(readdirSync(path.dirname(file))).toEqual(["world.db", "world.db-lock"]);
});

test("a store can be backed up while it is open", async () => {
  const file = await savedWorld();
  const journal = await journalOn(sqliteStore(file));
  journal.space("s").put("latest", 1);
  await journal.flush();
  const backup = path.join(folderWith(), "backup.db");
  execute(file, `VACUUM INTO '${backup}'`);
  expect(await (await journalOn(sqliteStore(backup))).space("s").read("latest")).toBe(1);
});

test("a write waits for another program's transaction", async () => {
  const file = await savedWorld();
  const journal = await journalOn(sqliteStore(file));
  const other = new Database(file);
  other.exec("BEGIN IMMEDIATE");
  journal.space("s").put("latest", 1);
  setTimeout(() => other.close(), 30);
  await journal.flush();
  expect(journal.warnings).toMatchObject([{ code: "store-unavailable" }]);
});

test("a write that fails half way changes nothing, and succeeds once it can", async () => {
  const file = await savedWorld();
  const journal = await journalOn(sqliteStore(file), { storeWaitMs: 1_500 });
  execute(
    file,
    "CREATE TRIGGER no BEFORE INSERT ON records WHEN new.key = 'to' BEGIN SELECT RAISE(ABORT, 'no'); END",
  );
  journal.space("s").put("from", 0);
  journal.space("s").put("to", 10);
  const flushed = journal.flush();
  await expect.poll(() => journal.warnings).toHaveLength(1);
  const reader = new Database(file);
  expect(reader.prepare("SELECT key FROM records WHERE key = 'from'").all()).toEqual([]);
  reader.exec("DROP TRIGGER no");
  await flushed;
  expect(reader.prepare("SELECT key FROM records WHERE key IN ('from', 'to')").all()).toHaveLength(2);
});

test.skipIf(process.platform === "win32")(
  "if the lock's file is deleted, only the later host writes",
  async () => {
    const file = await savedWorld();
    const first = await journalOn(sqliteStore(file));
    rmSync(`${file}-lock`);
    const second = await journalOn(sqliteStore(file));
    first.space("s").put("k1", "stale");
    await expect(first.flush()).rejects.toMatchObject({ code: "store-busy" });
    expect(await second.space("s").read("k1")).toHaveLength(100);
  },
);

test("a path that cannot be a store is refused by name", async () => {
  const folder = folderWith({ file: "" });
  await expect(journalOn(sqliteStore(folder))).rejects.toThrow(/is a folder/);
  await expect(journalOn(sqliteStore(path.join(folder, "file", "world.db")))).rejects.toThrow(
    /Cannot open .*world/,
  );
  expect(() => sqliteStore(":memory:")).toThrow(/memoryStore/);
});

/** What the next start would find if the process were killed now. Another process copies, so no lock is dropped. */
async function afterCrash(file, key) {
  const folder = folderWith();
  const copy = `for (const end of ["", "-wal"]) if (fs.existsSync(process.argv[1] + end))
    fs.copyFileSync(process.argv[1] + end, process.argv[2] + end)`;
  execFileSync(process.execPath, ["-e", copy, file, path.join(folder, "world.db")]);
  return (await journalOn(sqliteStore(path.join(folder, "world.db")))).space("s").read(key);
}

function visitFromAnotherProcess(file) {
  const visit = `const db = new (require("libsql"))(process.argv[1]); db.exec("SELECT count(*) FROM records"); db.close()`;
  execFileSync(process.execPath, ["-e", visit, file]);
}

describe.skipIf(process.platform === "win32")("when the game touches the store's files", () => {
  const copyAll = (file) => cpSync(path.dirname(file), folderWith(), { recursive: true });
  test.each([
    [
      "copies the file, and another program opens it",
      (file) => (readFileSync(file), visitFromAnotherProcess(file)),
    ],
    [
      "copies the folder, and another program opens it",
      (file) => (copyAll(file), visitFromAnotherProcess(file)),
    ],
    ["deletes the log", (file) => rmSync(`${file}-wal`)],
  ])("and %s, nothing flushed is lost", async (_, meddle) => {
    const file = await savedWorld();
    const journal = await journalOn(sqliteStore(file));
    journal.space("s").put("before", 1);
    await journal.flush();
    meddle(file);
    journal.space("s").put("gold", 100);
    await journal.flush();
    expect([await afterCrash(file, "before"), await afterCrash(file, "gold")]).toEqual([1, 100]);
  });

  test("and moves the file away, a flush rejects until it is back", async () => {
    const file = await savedWorld();
    const journal = await journalOn(sqliteStore(file), { storeWaitMs: 300 });
    renameSync(file, `${file}.old`);
    journal.space("s").put("gold", 100);
    await expect(journal.flush()).rejects.toMatchObject({ code: "store-unavailable" });
    expect(journal.warnings[0].message).toMatch(/moved, replaced or deleted/);
    renameSync(`${file}.old`, file);
    await expect.poll(() => journal.flush().then(() => true), { timeout: 20_000 }).toBe(true);
    expect(await afterCrash(file, "gold")).toBe(100);
  });
});

test("backup copies one moment of a store that is being written, and never onto the store", async () => {
  const file = await savedWorld();
  const store = sqliteStore(file);
  const journal = await journalOn(store);
  const copy = path.join(folderWith(), "it's new", "copy.db");
  let copying = true;
  const move = async (gold) => {
    journal.space("s").put("from", 1000 - gold);
    journal.space("s").put("to", gold);
    await journal.flush();
  };
  await move(0);
  const copied = store.backup(copy).finally(() => (copying = false));
  for (let gold = 1; copying; gold++) await move(gold);
  await copied;
  expect(readdirSync(path.dirname(copy))).toEqual(["copy.db"]);
  const space = (await journalOn(sqliteStore(copy))).space("s");
  expect((await space.read("from")) + (await space.read("to"))).toBe(1000);
  await expect(store.backup(file)).rejects.toThrow(/part of the store/);
  await expect(store.backup(copy)).rejects.toMatchObject({ code: "store-busy" });
});

test.skipIf(process.platform === "win32")(
  "a file that cannot grow refuses a large mod, and keeps the rest",
  async () => {
    const file = path.join(folderWith(), "world.db");
    const program = fileURLToPath(new URL("programs/installer.js", import.meta.url));
    const limited = `trap "" XFSZ; ulimit -f 2000; exec "$@"`;
    const output = execFileSync("sh", ["-c", limited, "sh", process.execPath, program, file], {
      encoding: "utf8",
    });
    expect(JSON.parse(output)).toEqual({ reason: "store-full", gold: 100, installed: [] });
  },
);
