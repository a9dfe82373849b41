import type Pg from "pg";
import { fail } from "../../errors.js";
import { openingError, storeError } from "../../kernel/store/failures.js";
import { checkFormat, FORMAT } from "../../kernel/store/format.js";
import type { StoreConnection } from "../../kernel/store/store.js";
import { PostgresCluster } from "./postgres-cluster.js";
import { Link, sqlState } from "./postgres-link.js";
import { Polls } from "./postgres-polls.js";
import { type Statements, statementsFor, TABLES } from "./postgres-sql.js";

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

export interface DatabaseSettings {
  url: string;
  schema: string;
  leaseMs: number;
}

export type ServerConnection = Required<StoreConnection> & { cluster: PostgresCluster };

const labelOf = (schema: string): string => `PostgreSQL schema "${schema}"`;

/** One connection to Modyard's tables, on which any number of servers can run. */
export class Database {
  private readonly polls: Polls;

  private constructor(
    private readonly link: Link,
    private readonly sql: Statements,
    private readonly settings: DatabaseSettings,
  ) {
    this.polls = new Polls(link, sql, Math.min(250, settings.leaseMs / 5));
  }

  static async open(settings: DatabaseSettings): Promise<Database> {
    const { url, schema, leaseMs } = settings;
    const sql = statementsFor(`"${schema}"`, leaseMs);
    // A connection that has gone silent is replaced while the lease still has time to run.
    const link = new Link(await loadDriver(), url, Math.max(leaseMs / 2, SHORTEST_TIMEOUT_MS));
    try {
      await prepareTables(link, sql, schema, labelOf(schema));
      return new Database(link, sql, settings);
    } catch (cause) {
      link.close();
      throw openingError(labelOf(schema), cause);
    }
  }

  /** Runs a server. Closing what this gives ends the server, and leaves the database open. */
  async start(server: string): Promise<ServerConnection> {
    const connection = this.connectionOf(server);
    await connection.cluster.start().catch((cause: unknown) => {
      throw openingError(labelOf(this.settings.schema), cause);
    });
    return connection;
  }

  /** Like `start`, but gives nothing at once if the name is in use. */
  async takeOver(server: string): Promise<ServerConnection | undefined> {
    const connection = this.connectionOf(server);
    return (await connection.cluster.join(true)) ? connection : undefined;
  }

  async spaces(): Promise<string[]> {
    return (await this.link.query<{ space: string }>(this.sql.spaces)).map((row) => row.space);
  }

  /** The passing servers whose leases have run out. */
  async silent(): Promise<string[]> {
    return (await this.link.query<{ name: string }>(this.sql.silent)).map((row) => row.name);
  }

  close(): void {
    this.link.close();
  }

  private connectionOf(server: string): ServerConnection {
    const { link, sql } = this;
    const cluster = new PostgresCluster(link, sql, this.polls, server);
    return {
      cluster,
      async read(space, keys) {
        const rows = await link.query<{ key: string; value: string }>(sql.read, [space, keys]);
        const texts = new Map(rows.map(({ key, value }) => [key, value]));
        return keys.map((key) => texts.get(key));
      },
      keys: async (space, prefix) =>
        (await link.query<{ key: string }>(sql.keys, [space, prefix])).map((row) => row.key),
      spaces: () => this.spaces(),
      write: (batch) => cluster.write(batch),
      close: () => cluster.leave(),
    };
  }
}
