import { type IDBPDatabase, openDB, unwrap } from "idb";
import { fail } from "../../errors.js";
import { openingError } from "./failures.js";
import { checkFormat, FORMAT, KEY_END, randomId } from "./format.js";
import type { Store, StoreBatch, StoreConnection } from "./store.js";

/** A page that is being reloaded can outlive the start of its successor by a moment. */
const LOCK_WAIT_MS = 1_500;

/** Takes the store's Web Lock, where the page has them, and gives the function that lets go of it. */
function lock(name: string, label: string): Promise<() => void> {
  const locks = (globalThis.navigator as Partial<Navigator> | undefined)?.locks;
  if (!locks) return Promise.resolve(() => undefined);
  const signal = AbortSignal.timeout(LOCK_WAIT_MS);
  return new Promise<() => void>((granted, refused) => {
    locks
      .request(`modyard:${name}`, { signal }, () => new Promise<void>((free) => granted(free)))
      .catch(refused);
  }).catch((cause: unknown) => {
    if (signal.aborted)
      fail("store-busy", `${label} is open in another tab, or in another host. Close that first.`);
    throw cause;
  });
}

class IndexedDbConnection implements StoreConnection {
  private database: IDBPDatabase | undefined;
  /** Where there are no Web Locks, the latest tab to open the store is the one that may write. */
  private readonly run = randomId();

  constructor(
    private readonly name: string,
    private readonly label: string,
    private readonly unlock: () => void,
  ) {}

  async start(): Promise<void> {
    await (await this.connected()).put("meta", this.run, "run");
  }

  async read(space: string, keys: readonly string[]): Promise<(string | undefined)[]> {
    const { store, done } = (await this.connected()).transaction("records");
    const [texts] = await Promise.all([Promise.all(keys.map((key) => store.get([space, key]))), done]);
    return texts.map((text: unknown) => (text === undefined || typeof text === "string" ? text : ""));
  }

  async keys(space: string, prefix: string): Promise<string[]> {
    const range = IDBKeyRange.bound([space, prefix], [space, prefix + KEY_END]);
    const found = await (await this.connected()).getAllKeys("records", range);
    return found.map((key) => (key as [string, string])[1]);
  }

  async write({ records }: StoreBatch): Promise<void> {
    const database = await this.connected();
    const transaction = database.transaction(["meta", "records"], "readwrite", { durability: "strict" });
    const apply = async (): Promise<void> => {
      if ((await transaction.objectStore("meta").get("run")) !== this.run) {
        fail(
          "store-busy",
          `${this.label} has since been opened in another tab, or deleted. Reload the page.`,
        );
      }
      // The transaction reports a request's failure, so the requests need no promises of their own.
      const stored = unwrap(transaction.objectStore("records")) as IDBObjectStore;
      try {
        for (const { space, key, text } of records) {
          if (text === undefined) stored.delete([space, key]);
          else stored.put(text, [space, key]);
        }
      } catch (error) {
        transaction.abort();
        throw error;
      }
    };
    await Promise.all([apply(), transaction.done]);
  }

  async close(): Promise<void> {
    this.disconnect();
    this.unlock();
  }

  private disconnect(): void {
    this.database?.close();
    this.database = undefined;
  }

  /** The browser can close a connection at any time; the next call makes another. */
  private async connected(): Promise<IDBPDatabase> {
    if (this.database) return this.database;
    // Without a version, a database that exists is opened as it is, and never upgraded.
    const database = await openDB(this.name, undefined, {
      upgrade(created) {
        created.createObjectStore("records");
        unwrap(created.createObjectStore("meta")).put(FORMAT, "format");
      },
      blocking: () => this.disconnect(),
      terminated: () => this.disconnect(),
    });
    try {
      const has = (name: string): boolean => database.objectStoreNames.contains(name);
      const format: unknown = has("meta") ? await database.get("meta", "format") : undefined;
      checkFormat(format === FORMAT && !has("records") ? undefined : format, this.label);
    } catch (error) {
      database.close();
      throw error;
    }
    return (this.database = database);
  }
}

/** A store in the browser's IndexedDB database of this name. One tab at a time can have it open. */
export function indexedDbStore(name: string): Store {
  if (typeof name !== "string" || name === "") fail("bad-option", "indexedDbStore needs a database's name.");
  const label = `IndexedDB database "${name}"`;
  return {
    async open() {
      if (typeof indexedDB === "undefined") {
        fail(
          "store-unavailable",
          'There is no IndexedDB here. In Node, use sqliteStore from "modyard/node".',
        );
      }
      let connection: IndexedDbConnection | undefined;
      try {
        connection = new IndexedDbConnection(name, label, await lock(name, label));
        await connection.start();
        return connection;
      } catch (cause) {
        await connection?.close();
        throw openingError(label, cause);
      }
    },
  };
}
