import type Pg from "pg";
import { storeError } from "../../kernel/store/failures.js";
import { randomId } from "../../kernel/store/format.js";
import { within } from "../../kernel/store/timing.js";

/** pg has these, and its types do not say so. */
type Client = Pg.Client & { ref(): void; unref(): void };

type Argument = string | number | boolean | readonly (string | undefined)[];

/** The database gives up first, and so leaves nothing running that the client has stopped waiting for. */
const DATABASE_SHARE = 0.8;
const DISK_FULL = "53100";
/** Bad data, a violated check, and a limit of the database's own. */
const REFUSED = /^(22|23514|54)/;

/** The five characters by which PostgreSQL names an error. */
export function sqlState(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

/** Tells a write that failed for what it holds from one that may go through as it is. */
export function writeFailure(error: unknown): unknown {
  if (sqlState(error) === DISK_FULL) return storeError("store-full", "The database is out of space", error);
  const refused = REFUSED.test(String(sqlState(error)));
  return refused ? storeError("store-refused", "The database refuses a record", error) : error;
}

/** A large batch takes longer, and must not be given up again and again: a millisecond for each item and KiB. */
function allowanceMs(values: readonly Argument[]): number {
  let total = 0;
  for (const value of values.flat()) total += 1 + (typeof value === "string" ? value.length / 1024 : 0);
  return Math.ceil(total);
}

/** Nothing is special between dollar quotes, under any setting, but their tag, which is random and not in the text. */
function literal(value: Argument): string {
  const element = (item: string | undefined): string =>
    item === undefined ? "NULL" : `"${item.replace(/["\\]/g, "\\$&")}"`;
  const text = typeof value === "object" ? `{${value.map(element).join()}}` : String(value);
  const tag = `q${randomId()}`;
  return text.includes(tag) ? literal(value) : `$${tag}$${text}$${tag}$`;
}

/** Set for each transaction, since behind a pooler each may run in another session. */
function settings(timeoutMs: number): string {
  const limit = Math.min(Math.ceil(timeoutMs * DATABASE_SHARE), 2 ** 31 - 1);
  return `
    SELECT set_config('statement_timeout', '${limit}', true), set_config('lock_timeout', '${limit}', true),
      CASE WHEN current_setting('synchronous_commit') = 'off' THEN set_config('synchronous_commit', 'on', true) END;`;
}

/** One connection, made again after any failure. Queries take turns, every one ends, and an idle link keeps no process alive. */
export class Link {
  private client: Client | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly driver: typeof Pg,
    private readonly url: string,
    private readonly timeoutMs: number,
  ) {}

  /** A function gives the values when the statement's turn has come, which is also when its time starts. */
  query<Row>(text: string, values: readonly Argument[] | (() => Argument[]) = []): Promise<Row[]> {
    const rows = this.queue.then(() => this.run<Row>(text, typeof values === "function" ? values() : values));
    this.queue = rows.catch(() => undefined);
    return rows;
  }

  close(): void {
    if (this.client) this.drop(this.client);
  }

  /**
   * Runs a statement as one message of the simple protocol, which the database starts only when it has all of it,
   * and commits unasked. With bound parameters it would hold its locks until a later message, which no timeout
   * of the database's covers.
   */
  private async run<Row>(text: string, values: readonly Argument[]): Promise<Row[]> {
    const timeoutMs = this.timeoutMs + allowanceMs(values);
    const statement = text.replace(/\$(\d)/g, (_, place: string) => literal(values[Number(place) - 1]!));
    const client = this.client ?? (await this.connect());
    client.ref();
    try {
      const late = (): Error => new Error(`The database gave no answer in ${timeoutMs} ms`);
      const results: unknown = await within(timeoutMs, client.query(settings(timeoutMs) + statement), late);
      return (results as Pg.QueryResult[]).at(-1)!.rows as Row[];
    } catch (error) {
      this.drop(client);
      throw error;
    } finally {
      client.unref();
    }
  }

  private async connect(): Promise<Client> {
    const client = new this.driver.Client({
      connectionString: this.url,
      fallback_application_name: "modyard",
      connectionTimeoutMillis: this.timeoutMs,
    }) as Client;
    // Without a listener, a connection that breaks while idle would end the process.
    client.on("error", () => this.drop(client));
    try {
      await client.connect();
    } catch (error) {
      this.drop(client);
      throw error;
    }
    return (this.client = client);
  }

  private drop(client: Client): void {
    if (this.client === client) this.client = undefined;
    client.unref();
    void client.end();
  }
}
