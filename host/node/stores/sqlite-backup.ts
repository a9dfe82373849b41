import { mkdir, open, rename, rm } from "node:fs/promises";
import path from "node:path";
import { fail } from "../../errors.js";
import { randomId } from "../../kernel/store/format.js";
import { attach, detach, type Driver } from "./sqlite-file.js";
import { identityOf } from "./sqlite-guard.js";

/** Copies one moment of a database, on another thread. `copy` is whole or as it was, whenever this stops. */
export async function backUp(Driver: Driver, file: string, copy: string): Promise<void> {
  const own = ["", "-wal", "-shm", "-lock"].map((suffix) => file + suffix);
  const target = identityOf(copy);
  if (own.includes(copy) || (target && own.map(identityOf).includes(target))) {
    fail("bad-option", `${copy} is part of the store itself. Give the backup another name.`);
  }
  // SQLite would apply that log to the new file.
  if (identityOf(`${copy}-wal`)) fail("store-busy", `${copy} is open, or was not closed. Give another name.`);
  if (!identityOf(file)) fail("store-unavailable", `There is no ${file} to back up.`);
  await mkdir(path.dirname(copy), { recursive: true });
  const partial = `${copy}.${randomId()}.partial`;
  const database = await attach(Driver, file, "rwc");
  try {
    await database.exec(`VACUUM store INTO '${partial.replaceAll("'", "''")}'`);
    const written = await open(partial, "r+");
    await written.sync().finally(() => written.close());
    await rename(partial, copy);
  } finally {
    await detach(database);
    await rm(partial, { force: true });
  }
}
