import type Pg from "pg";

/** pg has these, and its types do not say so. */
type Client = Pg.Client & { ref(): void; unref(): void };

const DURABLE_COMMITS =
  "SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'";

/** The five characters by which PostgreSQL names an error. */
export function sqlState(error: unknown): unknown {
  return (error as { code?: unknown } | undefined)?.code;
}

/** A large batch takes longer, and must not be given up again and again: a millisecond for each item and KiB. */
function allowanceMs(values: readonly unknown[]): number {
  let total = 0;
  for (const value of values.flat()) total += 1 + (typeof value === "string" ? value.length / 1024 : 0);
  return Math.ceil(total);
}

/** One connection, made again after any failure. Every query ends, and an idle link keeps no process alive. */
export class Link {
  private client: Client | undefined;

  constructor(
    private readonly driver: typeof Pg,
    private readonly url: string,
    private readonly timeoutMs: number,
  ) {}

  async query<Row>(text: string, values: readonly unknown[] = []): Promise<Row[]> {
    const client = this.client ?? (await this.connect());
    client.ref();
    try {
      const query = { text, values: [...values], query_timeout: this.timeoutMs + allowanceMs(values) };
      return (await client.query(query)).rows as Row[];
    } catch (error) {
      this.drop(client);
      throw error;
    } finally {
      client.unref();
    }
  }

  close(): void {
    if (this.client) this.drop(this.client);
  }

  private async connect(): Promise<Client> {
    const client = new this.driver.Client({
      connectionString: this.url,
      fallback_application_name: "modyard",
      connectionTimeoutMillis: this.timeoutMs,
      query_timeout: this.timeoutMs,
    }) as Client;
    // Without a listener, a connection that breaks while idle would end the process.
    client.on("error", () => this.drop(client));
    try {
      await client.connect();
      await client.query(DURABLE_COMMITS);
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
