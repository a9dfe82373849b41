import { existsSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { fail } from "../../errors.js";
import { checkFormat, FORMAT } from "../../kernel/store/format.js";

/** What is used of `libsql/promise`, whose own types say `any`. */
export interface Database {
  readonly inTransaction: boolean;
  /** Runs on another thread. */
  exec(sql: string): Promise<void>;
  prepare(sql: string): Promise<Statement>;
  close(): void;
}

export interface Statement {
  raw(): Statement;
  run(values: string[]): void;
  get(values: string[]): unknown[] | undefined;
  all(): Promise<unknown[][]>;
}

export type Driver = new (file: string, options?: { timeout: number }) => Database;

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

async function first(database: Database, sql: string): Promise<unknown> {
  const statement = await database.prepare(sql);
  return (await statement.raw().all())[0]?.[0];
}

/**
 * Opens a file as the schema `store` of a database in memory. libsql's `close` leaves a file open and locked for
 * as long as any statement object exists, whereas detaching really closes it.
 */
export async function attach(Driver: Driver, file: string, mode: "ro" | "rwc"): Promise<Database> {
  const database = new Driver(":memory:", { timeout: 1_000 });
  try {
    (await database.prepare("ATTACH ? AS store")).run([`${pathToFileURL(file).href}?mode=${mode}`]);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

export async function detach(database: Database): Promise<void> {
  if (database.inTransaction) await database.exec("ROLLBACK");
  await database.exec("DETACH store");
  database.close();
}

async function isBlank(database: Database): Promise<boolean> {
  return (
    (await first(database, "SELECT count(*) FROM store.sqlite_schema")) === 0 &&
    (await first(database, "PRAGMA store.application_id")) === 0 &&
    (await first(database, "PRAGMA store.user_version")) === 0
  );
}

/** Refuses a file that is newer, damaged or someone else's, without writing to it. */
export async function inspect(Driver: Driver, file: string): Promise<void> {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (stats?.isDirectory()) fail("store-unavailable", `${file} is a folder. Give the path of a file in it.`);
  if (!stats?.size) return;
  if (stats.size < SMALLEST_DATABASE_BYTES) fail("store-damaged", `${file} is too short to be a database.`);
  // On closing, a writer would fold a crashed run's log into the file; and a reader would leave a new log behind.
  const database = await attach(Driver, file, existsSync(`${file}-wal`) ? "ro" : "rwc");
  try {
    if (await isBlank(database)) return;
    const ours = (await first(database, "PRAGMA store.application_id")) === APPLICATION_ID;
    checkFormat(ours ? await first(database, "PRAGMA store.user_version") : undefined, file);
    const tables = await first(
      database,
      "SELECT count(*) FROM store.sqlite_schema WHERE name IN ('meta', 'records')",
    );
    const verdict =
      tables === 2 ? await first(database, "PRAGMA store.quick_check(1)") : "a table is missing";
    if (verdict !== "ok")
      fail("store-damaged", `${file} is damaged: ${String(verdict).replace(/^\*.*\n/, "")}`);
  } finally {
    await detach(database);
  }
}

/** Makes commits durable, and gives a new file its tables. */
export async function prepareForWriting(database: Database): Promise<void> {
  await database.exec(
    "PRAGMA store.journal_mode = WAL; PRAGMA store.synchronous = FULL; PRAGMA fullfsync = ON",
  );
  if (await isBlank(database)) await database.exec(CREATE);
  // Waiting for another program's transaction would hold up reads too. The write fails, and is retried.
  await database.exec("PRAGMA busy_timeout = 0");
}

/**
 * Holds a transaction open on an empty file beside the store. The system frees it when the process ends, however
 * that happens, and the store itself stays readable for backups. Closing the database returned unlocks it.
 */
export async function lock(Driver: Driver, file: string): Promise<Database> {
  const database = new Driver(`${file}-lock`);
  try {
    await database.exec("PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE");
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}
