import * as z from "zod";
import { fail } from "../../errors.js";
import type { Store } from "../../kernel/store/store.js";
import { Database, type DatabaseSettings } from "./postgres-database.js";

export interface PostgresOptions {
  /**
   * This server's name, the same at every start and different for each server: "main" by default. Mods' storage
   * and the world's settings belong to it.
   */
  server?: string;
  /** How long a silent server keeps what it holds before others may take it: 10,000 by default. */
  leaseMs?: number;
  /** The schema of Modyard's tables: "modyard" by default. */
  schema?: string;
}

const optionsSchema = z.strictObject({
  server: z
    .string()
    .regex(/^[\w.:-]{1,64}$/, "expected up to 64 letters, digits and _ . : -")
    .default("main"),
  leaseMs: z.int().min(100).max(3_600_000).default(10_000),
  schema: z
    .string()
    .regex(/^\w{1,63}$/, "expected up to 63 letters, digits and _")
    .default("modyard"),
});

/** Checks what a game gave to the function `caller`, and fills in the defaults. */
export function postgresSettings(
  caller: string,
  url: string,
  options: PostgresOptions,
): DatabaseSettings & { server: string } {
  if (typeof url !== "string" || !/^(postgres(ql)?:\/\/|socket:|\/)/.test(url)) {
    fail("bad-option", `${caller} needs a URL such as "postgres://user:password@host/database".`);
  }
  const parsed = optionsSchema.safeParse(options);
  if (!parsed.success) fail("bad-option", `${caller}: ${z.prettifyError(parsed.error)}`);
  return { url, ...parsed.data };
}

/** A store in PostgreSQL, which several servers can share. It needs the package `pg`. */
export function postgresStore(url: string, options: PostgresOptions = {}): Store {
  const settings = postgresSettings("postgresStore", url, options);
  return {
    async open() {
      const database = await Database.open(settings);
      try {
        const connection = await database.start(settings.server);
        return { ...connection, close: () => connection.close().finally(() => database.close()) };
      } catch (error) {
        database.close();
        throw error;
      }
    },
  };
}
