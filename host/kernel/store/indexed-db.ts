import { type IDBPDatabase, openDB, unwrap } from "idb";
import { fail, ModyardError } from "../../errors.js";
import { asRefusal, openingError, storeError } from "./failures.js";
import { checkFormat, FORMAT, KEY_END, randomId } from "./format.js";
import type { Store, StoreBatch, StoreConnection } from "./store.js";
import { within } from "./timing.js";

/** A page that is being reloaded can outlive the start of its successor by a moment. */
const LOCK_WAIT_MS = 1_500;
/** An opening waits behind a deletion or an upgrade for as long as another tab blocks that, and is told nothing. */
const OPEN_WAIT_MS = 8_000;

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
  private run: unknown = randomId();

  constructor(
    private readonly name: string,
    private readonly label: string,
    private readonly unlock: () => void,
  ) {}

  async start(): Promise<void> {
    const database = await this.connected();
    try {
      await database.put("meta", this.run, "run");
    } catch (error) {
      if (!asRefusal(error)) throw error;
      // A store that is over its quota must still open, or nothing could be removed from it.
      this.run = await database.get("meta", "run");
    }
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

  async spaces(): Promise<string[]> {
    const spaces: string[] = [];
    const { store } = (await this.connected()).transaction("records");
    for (let cursor = await store.openKeyCursor(); cursor;) {
      const [space] = cursor.key as [string, string];
      spaces.push(space);
      cursor = await cursor.continue([space, KEY_END]);
    }
    return spaces;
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
        // Browsers have a largest value, whatever the quota.
        const tooLarge = error instanceof Error && /too large/i.test(error.message);
        throw tooLarge ? storeError("store-refused", `${this.label} refuses a record`, error) : error;
      }
    };
    try {
      await Promise.all([apply(), transaction.done]);
    } catch (error) {
      // Chromium may go on counting a batch that it has turned down, and so refuse every later one, until something
      // commits. A deletion needs no room, and no record has this key.
      if (asRefusal(error)) await database.delete("meta", "").catch(() => undefined);
      throw error;
    }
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
    const opening = openDB(this.name, undefined, {
      upgrade(created) {
        created.createObjectStore("records");
        unwrap(created.createObjectStore("meta")).put(FORMAT, "format");
      },
      blocking: () => this.disconnect(),
      terminated: () => this.disconnect(),
    });
    const database = await within(OPEN_WAIT_MS, opening, () => {
      opening.then((late) => late.close()).catch(() => undefined);
      const why =
        "Another tab may be keeping it from being deleted or upgraded: close the game's other tabs.";
      return new ModyardError("store-busy", `${this.label} did not open in ${OPEN_WAIT_MS / 1000} s. ${why}`);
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
