import { pacer } from "../../../kernel/store/index.js";
import { modOf } from "../model/names.js";
import type { Ledger } from "../ledger/ledger.js";
import type { Viewers } from "../players/viewers.js";
import { emptyTemporaries, resettle, warnOfLoss } from "./recovery.js";
import type { Residence } from "./residence.js";

const BATCH = 200;

/**
 * The store has gone back to a save, and no mod runs. The game's inventories that were loaded are loaded again. One
 * that the save lacks is made again, empty, if the game keeps it or a player has it open.
 */
export async function takeUpSave(ledger: Ledger, residence: Residence, viewers: Viewers): Promise<void> {
  const { containers } = ledger;
  const { vault } = residence;
  const open = new Set([...viewers.byPlayer.values()].flatMap((openings) => [...openings.keys()]));
  const resumes = new Map<string, () => void>();
  for (const id of open) {
    if (modOf(id) === undefined && !containers.get(id)!.settings.temporary)
      resumes.set(id, viewers.suspend(id));
  }
  const kept = new Set(residence.kept);
  const saved = ledger.evictSaved([...open, ...ledger.piles.keys()]);
  vault.restart();
  emptyTemporaries(ledger);

  await vault.start();
  const pace = pacer();
  for (let at = 0; at < saved.length; at += BATCH) {
    const batch = saved
      .slice(at, at + BATCH)
      .filter(({ id }) => modOf(id) === undefined)
      .map(({ id, declared }) => ({ id, declared, keep: kept.has(id), resume: resumes.get(id) }));
    const refusals = await vault.fetch(
      batch.map(({ id }) => id),
      0,
    );
    batch.forEach((entry, index) => {
      const { id, keep, resume } = entry;
      const isNeeded = keep || resume || containers.has(id);
      const result = refusals[index] ?? (isNeeded ? resettle(ledger, residence, entry) : undefined);
      if (result?.ok) resume?.();
      else if (result) warnOfLoss(ledger, JSON.stringify(id), result.message);
      vault.release(id);
    });
    await pace();
  }
}
