import type Pg from "pg";
import * as z from "zod";
import { fail } from "../../errors.js";
import { openingError, storeError } from "../../kernel/store/failures.js";
import { checkFormat, FORMAT } from "../../kernel/store/format.js";
import type { Store, StoreConnection } from "../../kernel/store/store.js";
import { PostgresCluster } from "./postgres-cluster.js";
import { Link, sqlState } from "./postgres-link.js";
import { type Statements, statementsFor, TABLES } from "./postgres-sql.js";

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

const UNDEFINED_COLUMN = "42703";
const SHORTEST_TIMEOUT_MS = 3_000;

async function loadDriver(): Promise<typeof Pg> {
  try {
    return (await import("pg")).default;
  } catch (cause) {
    throw storeError(
      "store-unavailable",
      'postgresStore needs the package "pg". Run `npm install pg`',
      cause,
    );
  }
}

/** Makes the tables if there are none, and refuses what is newer, damaged or someone else's. */
async function prepareTables(link: Link, sql: Statements, schema: string, label: string): Promise<void> {
  const [setting] = await link.query<{ server_encoding: string }>("SHOW server_encoding");
  if (setting?.server_encoding !== "UTF8" && setting?.server_encoding !== "SQL_ASCII") {
    fail("store-unavailable", `The database's encoding is ${setting?.server_encoding}. Modyard needs UTF8.`);
  }
  const present = async (): Promise<string[]> =>
    (await link.query<{ tablename: string }>(sql.tables, [schema, TABLES])).map((row) => row.tablename);
  if ((await present()).length === 0) {
    const withSchema = (await link.query(sql.hasSchema, [schema])).length === 0;
    await link.query(sql.create(withSchema)).catch(async (error: unknown) => {
      const madeByAnother = (await present()).length > 0;
      if (!madeByAnother) throw error;
    });
  }
  const tables = await present();
  const [format] = tables.includes("meta")
    ? await link
        .query<{ value: string }>(sql.format)
        .catch((error: unknown) => (sqlState(error) === UNDEFINED_COLUMN ? [] : Promise.reject(error)))
    : [];
  checkFormat(Number(format?.value), label);
  const missing = TABLES.find((table) => !tables.includes(table));
  if (missing) fail("store-damaged", `${label} is damaged: format ${FORMAT} has a table "${missing}".`);
}

function connection(link: Link, sql: Statements, cluster: PostgresCluster): StoreConnection {
  return {
    cluster,
    async read(space, keys) {
      const rows = await link.query<{ key: string; value: string }>(sql.read, [space, keys]);
      const texts = new Map(rows.map(({ key, value }) => [key, value]));
      return keys.map((key) => texts.get(key));
    },
    keys: async (space, prefix) =>
      (await link.query<{ key: string }>(sql.keys, [space, prefix])).map((row) => row.key),
    spaces: async () => (await link.query<{ space: string }>(sql.spaces)).map((row) => row.space),
    write: (batch) => cluster.write(batch),
    close: () => cluster.leave().finally(() => link.close()),
  };
}

/** A store in PostgreSQL, which several servers can share. It needs the package `pg`. */
export function postgresStore(url: string, options: PostgresOptions = {}): Store {
  if (typeof url !== "string" || !/^(postgres(ql)?:\/\/|socket:|\/)/.test(url)) {
    fail("bad-option", 'postgresStore needs a URL such as "postgres://user:password@host/database".');
  }
  const parsed = optionsSchema.safeParse(options);
  if (!parsed.success) fail("bad-option", `postgresStore: ${z.prettifyError(parsed.error)}`);
  const { server, leaseMs, schema } = parsed.data;
  const label = `PostgreSQL schema "${schema}"`;
  const sql = statementsFor(`"${schema}"`, leaseMs);
  return {
    async open() {
      // A connection that has gone silent is replaced while the lease still has time to run.
      const link = new Link(await loadDriver(), url, Math.max(leaseMs / 2, SHORTEST_TIMEOUT_MS));
      try {
        await prepareTables(link, sql, schema, label);
        const cluster = new PostgresCluster(link, sql, server, leaseMs);
        await cluster.start();
        return connection(link, sql, cluster);
      } catch (cause) {
        link.close();
        throw openingError(label, cause);
      }
    },
  };
}
