import { isUtf8 } from "node:buffer";
import { fail } from "../../errors.js";
import { storeError } from "../../kernel/store/failures.js";
import { KEY_END, randomId } from "../../kernel/store/format.js";
import type { StoreBatch, StoreConnection } from "../../kernel/store/store.js";
import { pacer } from "../../kernel/store/timing.js";
import {
  attach,
  type Database,
  detach,
  type Driver,
  lock,
  prepareForWriting,
  type Statement,
} from "./sqlite-file.js";
import { guard, identityOf } from "./sqlite-guard.js";

/** A quota, or a limit on a file's size, is reported as a failure to write. */
const OUT_OF_SPACE = /^SQLITE_(FULL|IOERR_WRITE|IOERR_SHMSIZE)$/;
const MOST_TRIES = 3;

/** One spell of having the file open. */
interface Opening {
  database: Database;
  sql: Record<keyof typeof STATEMENTS, Statement>;
  isIntact(): boolean;
}

/** Text is read as bytes, because libsql aborts the process on text that is not UTF-8. */
const STATEMENTS = {
  read: "SELECT CAST(value AS BLOB) FROM records WHERE space = ? AND key = ?",
  keys: "SELECT CAST(group_concat(key, char(10)) AS BLOB) FROM records WHERE space = ? AND key >= ? AND key < ?",
  nextSpace: "SELECT CAST(min(space) AS BLOB) FROM records WHERE space > ?",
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

function writeFailure(error: unknown, file: string): unknown {
  const code = String((error as { code?: unknown } | undefined)?.code);
  if (OUT_OF_SPACE.test(code))
    return storeError("store-full", `${file} is out of space, or cannot grow`, error);
  return code === "SQLITE_TOOBIG" ? storeError("store-refused", `${file} refuses a record`, error) : error;
}

async function openFile(Driver: Driver, file: string): Promise<Opening> {
  const database = await attach(Driver, file, "rwc");
  try {
    await prepareForWriting(database);
    const sql = {} as Opening["sql"];
    for (const [name, text] of Object.entries(STATEMENTS)) {
      const statement = await database.prepare(text);
      sql[name as keyof typeof sql] = text.startsWith("SELECT") ? statement.raw() : statement;
    }
    // Reading makes the log, and takes the locks that are to be guarded.
    sql.isLatest.get([""]);
    return { database, sql, isIntact: guard([file, `${file}-wal`, `${file}-shm`]) };
  } catch (error) {
    await detach(database);
    throw error;
  }
}

/** Opens a file that has been inspected. A write counts only if the file and its log were in place before and after. */
export async function connect(Driver: Driver, file: string): Promise<StoreConnection> {
  // Should the lock be lost, as it is when its file is deleted, the latest process is the one that may write.
  const run = randomId();
  let locked: Database | undefined = await lock(Driver, file);
  let opening: Opening | undefined;
  let identity: string | undefined;

  async function letGo(): Promise<void> {
    const old = opening;
    opening = undefined;
    try {
      // A log that has lost its name can still be read from here, and from nowhere else.
      if (old && !old.isIntact())
        await old.database.exec("PRAGMA store.wal_checkpoint(PASSIVE)").catch(() => undefined);
      if (old) await detach(old.database);
    } finally {
      locked?.close();
      locked = undefined;
    }
  }

  function checkInPlace(): void {
    if (identityOf(file) === identity) return;
    fail("store-unavailable", `${file} was moved, replaced or deleted while it was open.`);
  }

  async function opened(): Promise<Opening> {
    if (opening) return opening;
    checkInPlace();
    locked ??= await lock(Driver, file).catch(() => undefined);
    return (opening = await openFile(Driver, file));
  }

  async function commit({ database, sql }: Opening, records: StoreBatch["records"]): Promise<void> {
    try {
      await database.exec("BEGIN IMMEDIATE");
      if (!sql.isLatest.get([run])) fail("store-busy", `Another process has since opened ${file}.`);
      const pace = pacer();
      for (const { space, key, text } of records) {
        if (text === undefined) sql.remove.run([space, key]);
        else sql.put.run([space, key, text]);
        await pace();
      }
      // The wait for the disk is here, off the game's thread.
      await database.exec("COMMIT");
    } catch (error) {
      if (database.inTransaction) await database.exec("ROLLBACK");
      throw writeFailure(error, file);
    }
  }

  try {
    opening = await openFile(Driver, file);
    identity = identityOf(file);
    opening.sql.enter.run([run]);
  } catch (error) {
    await letGo();
    throw error;
  }
  return {
    async read(space, keys) {
      const { sql } = await opened();
      return keys.map((key) => textIn(sql.read.get([space, key])));
    },
    async keys(space, prefix) {
      const { sql } = await opened();
      const joined = bytesIn(sql.keys.get([space, prefix, prefix + KEY_END]));
      return joined?.toString().split("\n") ?? [];
    },
    async spaces() {
      const { sql } = await opened();
      const spaces: string[] = [];
      for (let next; (next = textIn(sql.nextSpace.get([spaces.at(-1) ?? ""])));) spaces.push(next);
      return spaces;
    },
    async write({ records }) {
      for (let tries = 0; tries < MOST_TRIES; tries++) {
        checkInPlace();
        if (opening && !opening.isIntact()) await letGo();
        const current = await opened();
        await commit(current, records);
        if (current.isIntact()) return;
      }
      fail(
        "store-unavailable",
        `Something keeps opening or removing the files of ${file}. Leave them to SQLite.`,
      );
    },
    close: letGo,
  };
}
