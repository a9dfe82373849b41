import { fail } from "../../errors.js";
import { randomId } from "../../kernel/store/format.js";
import type { StoreBatch, StoreCluster } from "../../kernel/store/store.js";
import { sleep } from "../../kernel/store/timing.js";
import { type Link, sqlState, writeFailure } from "./postgres-link.js";
import type { Polls } from "./postgres-polls.js";
import type { Statements } from "./postgres-sql.js";

const UNIQUE_VIOLATION = "23505";

/** One server's leases, and the writes that they guard. */
export class PostgresCluster implements StoreCluster {
  /** Told whenever a call finds that another run has taken the server's name. */
  onReplaced: (() => void) | undefined;
  private readonly run = randomId();
  /** Undefined after a loss, until the next call begins another tenure. */
  private token: string | undefined;

  constructor(
    private readonly link: Link,
    private readonly sql: Statements,
    private readonly polls: Polls,
    readonly server: string,
  ) {}

  get pollMs(): number {
    return this.polls.nextInMs();
  }

  /** Takes the server's name. If its last run crashed, that means waiting for its lease to run out. */
  async start(): Promise<void> {
    // A crashed run's last statement can still renew its lease once; only a live one does so twice.
    const expiries = new Set<string>();
    while (!(await this.join(true))) {
      const [tenure] = await this.link.query<{ expires: string }>(this.sql.expiryOf, [this.server]);
      if (tenure && expiries.add(tenure.expires).size > 2) {
        fail("store-busy", `A server named "${this.server}" is running. Give each its own \`server\` name.`);
      }
      await sleep(this.pollMs);
    }
  }

  async write({ number, records, claims, releases }: StoreBatch): Promise<void> {
    const columns = (["space", "key", "text"] as const).map((column) =>
      records.map((record) => record[column]),
    );
    const applied = await this.link
      .query(this.sql.write, [await this.currentToken(), number, ...columns, claims, releases])
      .catch((error: unknown) =>
        sqlState(error) === UNIQUE_VIOLATION ? [] : Promise.reject(writeFailure(error)),
      );
    if (applied.length > 0 || (await this.wasWritten(number))) return;
    // An earlier try, whose connection broke, may still be running. Only without a tenure is the answer final.
    await this.leave();
    if (!(await this.wasWritten(number))) this.lost();
  }

  async acquire(leases: readonly string[], ask: boolean): Promise<Map<string, string>> {
    const token = await this.currentToken();
    const elsewhere = new Map<string, string>();
    for (let open = [...new Set(leases)]; open.length > 0;) {
      const [result] = await this.link.query<{ taken: number }>(this.sql.take, [token, open]);
      if ((result ?? this.lost()).taken === open.length) break;
      await this.link.query(this.sql.endExpired, [token, open]);
      const held = await this.link.query<{ name: string; token: string; server: string }>(this.sql.holders, [
        open,
      ]);
      for (const lease of held) if (lease.token !== token) elsewhere.set(lease.name, lease.server);
      const settled = new Set(held.map((lease) => lease.name));
      open = open.filter((name) => !settled.has(name));
    }
    if (ask && elsewhere.size > 0) await this.link.query(this.sql.ask, [[...elsewhere.keys()]]);
    return elsewhere;
  }

  async poll(): Promise<{ wanted: string[]; parcels: string[] }> {
    return (await this.polls.ask(await this.currentToken())) ?? this.lost();
  }

  async others(fence: boolean): Promise<string[]> {
    if (fence) await this.link.query(this.sql.endOthersExpired, [this.run]);
    const rows = await this.link.query<{ server: string }>(this.sql.others, [this.run]);
    return rows.map((row) => row.server);
  }

  /** Ends the tenure, which frees the server's name and all its leases. */
  async leave(): Promise<void> {
    await this.link.query(this.sql.leave, [this.run]);
  }

  /** Like `leave`, and removes the name too. */
  async forget(): Promise<void> {
    await this.link.query(this.sql.forget, [this.run]);
  }

  private async wasWritten(batch: number): Promise<boolean> {
    return (await this.link.query(this.sql.wasWritten, [this.run, batch])).length > 0;
  }

  /** Gives no token if another run has the name. */
  async join(first: boolean): Promise<string | undefined> {
    await this.link.query(this.sql.vacate, [this.server, this.run]);
    const [tenure] = await this.link.query<{ token: string }>(this.sql.join, [this.server, this.run, first]);
    return (this.token = tenure?.token);
  }

  private async currentToken(): Promise<string> {
    const token = this.token ?? (await this.join(false));
    if (token !== undefined) return token;
    this.onReplaced?.();
    return fail(
      "store-busy",
      `Another process has taken over as the server "${this.server}". Stop this one.`,
    );
  }

  private lost(): never {
    this.token = undefined;
    return fail(
      "lease-lost",
      `Another server took over from "${this.server}", which went back to what it had last written.`,
    );
  }
}
