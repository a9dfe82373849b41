import { fail } from "../../errors.js";
import { hasCode, isFinal, messageOf, openingError } from "./failures.js";
import { escapeKey, PARCELS } from "./format.js";
import type { Journal, LeaseListener, Table } from "./journal.js";
import { addressOf, Leases } from "./leased-space.js";
import { HeldMoment } from "./moment.js";
import { readTexts, StoredSpace } from "./space.js";
import type { Store, StoreCluster } from "./store.js";
import { StoredTable } from "./table.js";
import { inBackground } from "./timing.js";
import { type JournalOptions, Writer } from "./writer.js";

type LeasedSpaces = Map<string, Leases<unknown, unknown>>;

function checked(space: string): string {
  if (/^[ -?A-~]{1,160}$/.test(space) && space !== PARCELS) return space;
  return fail("bad-option", `${JSON.stringify(space)} cannot be the name of a space in the store.`);
}

/** Keeps the leases alive, and passes on what other servers have sent and asked for. */
function keepPolling(writer: Writer, cluster: StoreCluster, spaces: LeasedSpaces): void {
  let failing = false;
  const poll = async (): Promise<void> => {
    // The write that is being retried renews the leases too.
    if (writer.closed || writer.retrying) return;
    await writer.settle();
    const { wanted, parcels } = await cluster.poll();
    for (const [name, space] of spaces) {
      await space.receive(parcels.filter((id) => addressOf(id).space === name));
    }
    for (const { space, key } of wanted.map(addressOf)) spaces.get(space)?.wanted(key);
    failing = false;
  };
  const report = (cause: unknown): void => {
    if (failing || hasCode(cause, "lease-lost")) return;
    failing = true;
    const code = isFinal(cause) ? cause.code : "store-unavailable";
    writer.warn(code, `This server cannot renew its leases: ${messageOf(cause)}`, cause);
  };
  const next = (): void => {
    if (writer.closed) return;
    inBackground(setTimeout(() => void writer.turns.take(poll).catch(report).finally(next), cluster.pollMs));
  };
  next();
}

/** Opens a store for the features of one host. */
export async function openJournal(store: Store, options: JournalOptions): Promise<Journal> {
  if (typeof (store as Partial<Store> | null)?.open !== "function") {
    fail("bad-option", "`store` must be a store, such as memoryStore() or sqliteStore(path).");
  }
  const connection = await store.open().catch((cause: unknown) => {
    throw openingError("the store", cause);
  });
  const { cluster } = connection;
  const writer = new Writer(connection, options);
  const tables = new Map<string, Promise<Table<unknown>>>();
  const leased: LeasedSpaces = new Map();
  const ownSpace = (name: string): string => checked(name) + (cluster ? `@${escapeKey(cluster.server)}` : "");
  const holdings = {
    spaces: new Set<string>(),
    tables: new Map<string, StoredTable<unknown>>(),
    forgetLeases: () => leased.forEach((space) => space.forgetAll()),
  };
  const used = (space: string): string => (holdings.spaces.add(space), space);
  let closing: Promise<void> | undefined;

  writer.lostListeners.add(holdings.forgetLeases);
  if (cluster) keepPolling(writer, cluster, leased);

  async function loadTable(name: string): Promise<Table<unknown>> {
    const space = used(ownSpace(name));
    const table = new StoredTable(
      writer,
      space,
      await writer.turns.request(() => readTexts(writer, space, "")),
    );
    holdings.tables.set(space, table);
    return table;
  }

  return {
    server: cluster?.server,
    space: (name, { shared } = {}) => new StoredSpace(writer, used(shared ? checked(name) : ownSpace(name))),
    table<Data>(name: string) {
      if (!tables.has(name)) {
        const loading = loadTable(name);
        tables.set(name, loading);
        loading.catch(() => tables.delete(name));
      }
      return tables.get(name) as Promise<Table<Data>>;
    },
    leased<Data, Content>(name: string, listener: LeaseListener = {}) {
      if (leased.has(name)) fail("already-defined", `The space "${name}" of the store is in use.`);
      const space = new Leases<Data, Content>(writer, used(checked(name)), listener);
      leased.set(name, space);
      return space;
    },
    onLost(listener) {
      writer.lostListeners.add(listener);
      return () => void writer.lostListeners.delete(listener);
    },
    moment: () => new HeldMoment(writer, holdings),
    flush: () => writer.flush(),
    close: () => (closing ??= writer.close()),
  };
}
