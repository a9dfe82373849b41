import { existsSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type Libsql from "libsql";
import { fail } from "../../errors/index.js";
import { checkFormat, FORMAT } from "../../store/format.js";

export type Database = Libsql.Database;

/** "Mody", which SQLite keeps in the file's header. */
const APPLICATION_ID = 0x4d6f6479;
const SMALLEST_DATABASE_BYTES = 512;

const CREATE = `
  BEGIN IMMEDIATE;
  PRAGMA store.application_id = ${APPLICATION_ID};
  PRAGMA store.user_version = ${FORMAT};
  CREATE TABLE store.meta (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE store.records (space TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (space, key));
  COMMIT;`;

function first(database: Database, sql: string): unknown {
  return (database.prepare(sql).raw().all()[0] as unknown[] | undefined)?.[0];
}

/**
 * Opens a file as the schema `store` of a database in memory. libsql's `close` leaves a file open and locked for
 * as long as any statement object exists, whereas detaching really closes it.
 */
export function attach(Driver: typeof Libsql, file: string, mode: "ro" | "rwc"): Database {
  const database = new Driver(":memory:", { timeout: 1_000 });
  try {
    database.prepare("ATTACH ? AS store").run([`${pathToFileURL(file).href}?mode=${mode}`]);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

export function detach(database: Database): void {
  if (database.inTransaction) database.exec("ROLLBACK");
  database.exec("DETACH store");
  database.close();
}

function isBlank(database: Database): boolean {
  return (
    first(database, "SELECT count(*) FROM store.sqlite_schema") === 0 &&
    first(database, "PRAGMA store.application_id") === 0 &&
    first(database, "PRAGMA store.user_version") === 0
  );
}

/** Refuses a file that is newer, damaged or someone else's, without writing to it. */
export function inspect(Driver: typeof Libsql, file: string): void {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (stats?.isDirectory()) fail("store-unavailable", `${file} is a folder. Give the path of a file in it.`);
  if (!stats?.size) return;
  if (stats.size < SMALLEST_DATABASE_BYTES) fail("store-damaged", `${file} is too short to be a database.`);
  // On closing, a writer would fold a crashed run's log into the file; and a reader would leave a new log behind.
  const database = attach(Driver, file, existsSync(`${file}-wal`) ? "ro" : "rwc");
  try {
    if (isBlank(database)) return;
    const ours = first(database, "PRAGMA store.application_id") === APPLICATION_ID;
    checkFormat(ours ? first(database, "PRAGMA store.user_version") : undefined, file);
    const tables = first(
      database,
      "SELECT count(*) FROM store.sqlite_schema WHERE name IN ('meta', 'records')",
    );
    const verdict = tables === 2 ? first(database, "PRAGMA store.quick_check(1)") : "a table is missing";
    if (verdict !== "ok")
      fail("store-damaged", `${file} is damaged: ${String(verdict).replace(/^\*.*\n/, "")}`);
  } finally {
    detach(database);
  }
}

/** Makes commits durable, and gives a new file its tables. */
export function prepareForWriting(database: Database): void {
  database.exec("PRAGMA store.journal_mode = WAL; PRAGMA store.synchronous = FULL; PRAGMA fullfsync = ON");
  if (isBlank(database)) database.exec(CREATE);
  // Waiting for another program's transaction would stop the game's thread. The write fails, and is retried.
  database.exec("PRAGMA busy_timeout = 0");
}

/**
 * Holds a transaction open on an empty file beside the store. The system frees it when the process ends, however
 * that happens, and the store itself stays readable for backups. Closing the database returned unlocks it.
 */
export function lock(Driver: typeof Libsql, file: string): Database {
  const database = new Driver(`${file}-lock`);
  try {
    database.exec("PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE");
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
