/** What becomes of mods' inventories and of dropped items when the passing server that they belong to, such as a room, is over. */
import {
  escapeKey,
  PARCELS,
  PASSING,
  type StoreBatch,
  type StoreConnection,
} from "../../../kernel/store/index.js";
import type { Ledger } from "../ledger/ledger.js";
import { modOf, PILE } from "../model/names.js";
import type { StoredInventory } from "./records.js";

const INVENTORIES = "inventories";
const ENTRUSTED = "inventory-entrusted";

/** Notes each inventory of a mod that is given what the mod did not make, in the write that has the items. */
export function markEntrusted(ledger: Ledger): void {
  const { journal } = ledger.kernel;
  if (!journal.server?.startsWith(PASSING)) return;
  const marks = journal.space<true>(ENTRUSTED);
  const marked = new Set<string>();
  ledger.recorders.push((changes) => {
    for (const { from, to, mod, player } of changes) {
      if (to === undefined || modOf(to) === undefined || from === to) continue;
      const isOwn =
        from === undefined
          ? mod === modOf(to) && player === undefined
          : modOf(from) === modOf(to) && !marked.has(from);
      if (isOwn) continue;
      marked.add(to);
      marks.put(to, true);
    }
    for (const { from } of changes) {
      if (from !== undefined && !ledger.containers.has(from) && marked.delete(from)) marks.delete(from);
    }
  });
}

/** The record as one of the game's, or nothing if no player can have a claim to what it holds. */
function inherited(text: string, entrusted: boolean, expectsParcels: boolean): string | undefined {
  try {
    const record = JSON.parse(text) as StoredInventory;
    const { declared, configured = {} } = record;
    const mayBeAPlayers = entrusted || typeof (configured.owner ?? declared.owner) === "string";
    if (!expectsParcels && !(mayBeAPlayers && record.stacks.length > 0)) return undefined;
    delete declared.shop;
    delete configured.shop;
    delete record.stock;
    return JSON.stringify(record);
  } catch {
    // A damaged record is kept as it is.
    return text;
  }
}

const pilesOf = (server: string): string => `${PILE}${server}.`;

/** Piles are inventories of the game's, so another server may have loaded one. That one stays as it is. */
async function freePiles(store: StoreConnection, server: string): Promise<string[]> {
  const keys = await store.keys(INVENTORIES, pilesOf(server));
  const leases = keys.map((key) => `${INVENTORIES}\t${key}`);
  const elsewhere = await store.cluster?.acquire(leases, false);
  return keys.filter((_, index) => !elsewhere?.has(leases[index]!));
}

/**
 * The changes that end the inventories of a server's mods, and its piles. Those that may hold a player's items become the game's,
 * under the ids in `unclaimed`, and parcels that were on their way to them follow.
 */
export async function settleEstate(
  store: StoreConnection,
  server: string,
  keepUnclaimed: boolean,
): Promise<{ records: StoreBatch["records"]; unclaimed: string[] }> {
  const prefix = escapeKey(`@${server}\n`);
  const keys = [...(await store.keys(INVENTORIES, prefix)), ...(await freePiles(store, server))].sort();
  const records: StoreBatch["records"][number][] = [];
  const unclaimed: string[] = [];
  if (keys.length === 0) return { records, unclaimed };
  const texts = await store.read(INVENTORIES, keys);
  const entrusted = new Set(await store.keys(`${ENTRUSTED}@${server}`, ""));
  const posted: string[] = [];
  for (const start of [prefix, pilesOf(server)])
    posted.push(...(await store.keys(PARCELS, `${INVENTORIES}\t${start}`)));
  for (const [index, key] of keys.entries()) {
    const id = key.startsWith(prefix) ? key.slice(prefix.length) : undefined;
    const parcels = posted.filter((parcel) => parcel.split("\t")[1] === key);
    const text =
      texts[index] && inherited(texts[index], id === undefined || entrusted.has(id), parcels.length > 0);
    records.push({ space: INVENTORIES, key, text: undefined });
    for (const parcel of parcels) records.push({ space: PARCELS, key: parcel, text: undefined });
    if (text === undefined || !keepUnclaimed) continue;
    const heir = `unclaimed:${id === undefined ? "ground" : modOf(id)}:${server}.${unclaimed.length}`;
    unclaimed.push(heir);
    records.push({ space: INVENTORIES, key: heir, text });
    for (const [at, content] of (parcels.length > 0 ? await store.read(PARCELS, parcels) : []).entries()) {
      records.push({ space: PARCELS, key: parcels[at]!.replace(key, () => heir), text: content });
    }
  }
  return { records, unclaimed };
}
