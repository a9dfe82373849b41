import { isUtf8 } from "node:buffer";
import { existsSync, mkdirSync, realpathSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { fail, type ModyardError } from "../../errors.js";
import { openingError, storeError } from "../../kernel/store/failures.js";
import { KEY_END, randomId } from "../../kernel/store/format.js";
import type { Store, StoreConnection } from "../../kernel/store/store.js";
import {
  attach,
  type Database,
  detach,
  type Driver,
  inspect,
  lock,
  prepareForWriting,
} from "./sqlite-file.js";

/** Text is read as bytes, because libsql aborts the process on text that is not UTF-8. */
const STATEMENTS = {
  read: "SELECT CAST(value AS BLOB) FROM records WHERE space = ? AND key = ?",
  keys: "SELECT CAST(group_concat(key, char(10)) AS BLOB) FROM records WHERE space = ? AND key >= ? AND key < ?",
  put: "INSERT INTO records VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET value = excluded.value",
  remove: "DELETE FROM records WHERE space = ? AND key = ?",
  enter: "INSERT OR REPLACE INTO meta VALUES ('run', ?)",
  isLatest: "SELECT 1 FROM meta WHERE name = 'run' AND value = ?",
};

function bytesIn(row: unknown[] | undefined): Buffer | undefined {
  return (row?.[0] as Buffer | null | undefined) ?? undefined;
}

/** What is not UTF-8 is passed on as text that is not JSON, which is reported as a damaged record. */
function textIn(row: unknown[] | undefined): string | undefined {
  const bytes = bytesIn(row);
  return bytes && (isUtf8(bytes) ? bytes.toString() : "");
}

async function connect(database: Database, locked: Database, file: string): Promise<StoreConnection> {
  const read = (await database.prepare(STATEMENTS.read)).raw();
  const keys = (await database.prepare(STATEMENTS.keys)).raw();
  const put = await database.prepare(STATEMENTS.put);
  const remove = await database.prepare(STATEMENTS.remove);
  const isLatest = (await database.prepare(STATEMENTS.isLatest)).raw();
  // Should the lock be lost, as it is when its file is deleted, the latest process is the one that may write.
  const run = randomId();
  (await database.prepare(STATEMENTS.enter)).run([run]);
  return {
    read: async (space, wanted) => wanted.map((key) => textIn(read.get([space, key]))),
    keys: async (space, prefix) =>
      bytesIn(keys.get([space, prefix, prefix + KEY_END]))
        ?.toString()
        .split("\n") ?? [],
    async write({ records }) {
      try {
        await database.exec("BEGIN IMMEDIATE");
        if (!isLatest.get([run])) fail("store-busy", `Another process has since opened ${file}.`);
        for (const { space, key, text } of records) {
          if (text === undefined) remove.run([space, key]);
          else put.run([space, key, text]);
        }
        // The wait for the disk is here, off the game's thread.
        await database.exec("COMMIT");
      } finally {
        if (database.inTransaction) await database.exec("ROLLBACK");
      }
    },
    async close() {
      try {
        await detach(database);
      } finally {
        locked.close();
      }
    },
  };
}

function refusal(file: string, cause: unknown): ModyardError {
  const code = String((cause as { code?: unknown } | undefined)?.code);
  if (code.startsWith("SQLITE_BUSY")) {
    return storeError("store-busy", `${file} is open in another process or host. Close that first`, cause);
  }
  return /^SQLITE_(CORRUPT|NOTADB|ERROR)/.test(code)
    ? storeError("store-damaged", `${file} is damaged or is not a Modyard store`, cause)
    : openingError(file, cause);
}

async function open(given: string): Promise<StoreConnection> {
  const Driver = (await import("libsql/promise")).default as unknown as Driver;
  mkdirSync(path.dirname(given), { recursive: true });
  const file = existsSync(given) ? realpathSync(given) : given;
  await inspect(Driver, file);
  const locked = await lock(Driver, file);
  let database: Database | undefined;
  try {
    database = await attach(Driver, file, "rwc");
    await prepareForWriting(database);
    return await connect(database, locked, file);
  } catch (error) {
    if (database) await detach(database);
    locked.close();
    throw error;
  }
}

/** A store in an SQLite file, which is made, with its folder, if need be. One process at a time can have it open. */
export function sqliteStore(file: string | URL): Store {
  const given = file instanceof URL ? fileURLToPath(file) : file;
  if (typeof given !== "string" || given === "" || given === ":memory:") {
    fail("bad-option", "sqliteStore needs the path of a file. To keep nothing, use memoryStore().");
  }
  const absolute = path.resolve(given);
  return { open: () => open(absolute).catch((cause: unknown) => Promise.reject(refusal(absolute, cause))) };
}
