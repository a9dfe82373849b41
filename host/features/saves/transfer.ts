/** Moves records between a journal and a save. Loaded when the first save is made or restored. */
import type { Journal, Moment, Replacement, SavedMod, StoredRecord } from "../../kernel/store/index.js";
import { packSave, unpackSave } from "../../kernel/store/save-records.js";
import { renamer } from "./spaces.js";

export function saveOf(
  moment: Moment,
  server: string | undefined,
  mods: SavedMod[],
): Promise<Uint8Array<ArrayBuffer>> {
  const rename = renamer(server);
  async function* pages(): AsyncGenerator<StoredRecord[]> {
    for await (const page of moment.pages()) yield page.map(rename);
  }
  return packSave(mods, pages());
}

/** Makes a journal hold what a save does. A save that is not sound changes nothing. */
export async function putBack(
  journal: Journal,
  bytes: Uint8Array,
  how: Omit<Replacement, "records">,
): Promise<void> {
  const records = await unpackSave(bytes, renamer(undefined, journal.server));
  const moment = journal.moment();
  await moment.replace({ records, ...how }).finally(moment.end);
}
