import { settleEstate } from "../../features/inventory/index.js";
import { messageOf } from "../../kernel/store/failures.js";
import { PASSING, randomId } from "../../kernel/store/format.js";
import type { Store } from "../../kernel/store/index.js";
import {
  Database,
  type DatabaseSettings,
  type ServerConnection,
} from "../../node/stores/postgres-database.js";

export type Warn = (warning: { code: string; message: string; cause?: unknown }) => void;

/** How many leases' time lies between two looks for rooms whose process has died. */
const LEASES_PER_SWEEP = 6;

/** The stores of a process's rooms: each a server of its own in PostgreSQL, and all on one connection. */
export class RoomStores {
  private opening: Promise<Database> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private sweeping: Promise<void> | undefined;
  private closed = false;

  constructor(
    private readonly settings: DatabaseSettings,
    private readonly keepUnclaimed: boolean,
    private readonly warn: Warn,
  ) {}

  /** What belongs to a room with a name stays, for the next room of that name. */
  named(name: string, onReplaced: () => void): Store {
    return { open: () => this.start(name, onReplaced) };
  }

  /** Colyseus's own id will not do as the name: a game may use one again, and items' ids are made from the name. */
  passing(onReplaced: () => void): Store {
    return {
      open: async () => {
        const database = await this.database();
        const name = PASSING + randomId().slice(0, 14);
        const connection = await this.start(name, onReplaced);
        const spaces = new Set<string>();
        return {
          ...connection,
          write(batch) {
            for (const { space } of batch.records) spaces.add(space);
            return connection.write(batch);
          },
          close: () => connection.close().then(() => this.remove(database, name, [...spaces])),
        };
      },
    };
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.sweeping;
    (await this.opening?.catch(() => undefined))?.close();
  }

  private async start(name: string, onReplaced: () => void): Promise<ServerConnection> {
    const connection = await (await this.database()).start(name);
    connection.cluster.onReplaced = onReplaced;
    return connection;
  }

  private database(): Promise<Database> {
    return (this.opening ??= Database.open(this.settings).then(
      (database) => (this.sweepLater(database, []), database),
      (error: unknown) => {
        this.opening = undefined;
        throw error;
      },
    ));
  }

  /** Takes the room's name first, so that it cannot wake and write, and nobody else removes it meanwhile. */
  private async remove(database: Database, name: string, written?: readonly string[]): Promise<void> {
    const store = await database.takeOver(name);
    if (!store) return;
    const estate = await settleEstate(store, name, this.keepUnclaimed);
    const records = [...estate.records];
    const spaces = written ?? (await store.spaces());
    for (const space of spaces.filter((space) => space.endsWith(`@${name}`))) {
      for (const key of await store.keys(space, "")) records.push({ space, key, text: undefined });
    }
    if (records.length > 0) await store.write({ number: 1, records, claims: [], releases: [] });
    for (const id of estate.unclaimed) {
      const message = `Items were left in a room when it ended. They are kept in "${id}".`;
      this.warn({ code: "items-unclaimed", message });
    }
    await store.cluster.forget();
  }

  private sweepLater(database: Database, suspects: readonly string[]): void {
    if (this.closed) return;
    const sweep = (): void => void (this.sweeping = this.sweep(database, suspects));
    this.timer = setTimeout(sweep, this.settings.leaseMs * LEASES_PER_SWEEP).unref();
  }

  /** A room must be silent at two looks in a row: just after an outage of the database, every room is. */
  private async sweep(database: Database, suspects: readonly string[]): Promise<void> {
    let silent: string[];
    try {
      silent = await database.silent();
      for (const name of silent)
        if (suspects.includes(name) && !this.closed) await this.remove(database, name);
    } catch (cause) {
      silent = [];
      const message = `The rows of rooms that have died will be removed later: ${messageOf(cause)}`;
      this.warn({ code: "store-unavailable", message, cause });
    }
    this.sweepLater(database, silent);
  }
}
