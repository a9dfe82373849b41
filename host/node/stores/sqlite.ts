import { existsSync, mkdirSync, realpathSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { fail, ModyardError } from "../../errors.js";
import { openingError, storeError } from "../../kernel/store/failures.js";
import type { Store, StoreConnection } from "../../kernel/store/store.js";
import { backUp } from "./sqlite-backup.js";
import { connect } from "./sqlite-connection.js";
import { type Driver, inspect } from "./sqlite-file.js";

export interface SqliteStore extends Store {
  /** Copies what has been written to another file, which `sqliteStore` opens. The game runs and writes meanwhile. */
  backup(file: string | URL): Promise<void>;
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

const loadDriver = async (): Promise<Driver> => (await import("libsql/promise")).default as unknown as Driver;

/** SQLite keeps its log beside the file that a link leads to. */
function realPath(file: string): string {
  if (existsSync(file)) return realpathSync(file);
  return path.join(realpathSync(path.dirname(file)), path.basename(file));
}

async function open(given: string): Promise<StoreConnection> {
  const Driver = await loadDriver();
  mkdirSync(path.dirname(given), { recursive: true });
  const file = realPath(given);
  await inspect(Driver, file);
  return connect(Driver, file);
}

function absolutePath(file: string | URL, complaint: string): string {
  const given = file instanceof URL ? fileURLToPath(file) : file;
  if (typeof given !== "string" || given === "" || given === ":memory:") fail("bad-option", complaint);
  return path.resolve(given);
}

/** A store in an SQLite file, which is made, with its folder, if need be. One process at a time can have it open. */
export function sqliteStore(file: string | URL): SqliteStore {
  const absolute = absolutePath(
    file,
    "sqliteStore needs the path of a file. To keep nothing, use memoryStore().",
  );
  return {
    open: () => open(absolute).catch((cause: unknown) => Promise.reject(refusal(absolute, cause))),
    async backup(to) {
      const copy = absolutePath(to, "backup needs the path of a file.");
      try {
        await backUp(await loadDriver(), realPath(absolute), copy);
      } catch (cause) {
        if (cause instanceof ModyardError) throw cause;
        throw storeError("store-unavailable", `Cannot back up ${absolute} to ${copy}`, cause);
      }
    },
  };
}
