import { quote } from "../../../kernel/text/index.js";
import { clear } from "../changes/add-remove.js";
import type { Draft } from "../ledger/draft.js";
import type { Ledger } from "../ledger/ledger.js";
import type { Result } from "../refusals.js";
import type { Residence } from "./residence.js";
import { type Container, emptyContainer } from "../model/stack.js";
import type { Viewers } from "../players/viewers.js";

/** Each try waits for the store by itself, so this is no busy loop. It ends when the host closes. */
async function onceAvailable<Answer>(attempt: () => Promise<Answer>): Promise<Answer> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      const code = (error as { code?: unknown } | undefined)?.code;
      if (code !== "store-unavailable" && code !== "lease-lost") throw error;
    }
  }
}

/** Takes back an inventory that was just fetched. One that is not stored is made again, empty. */
export function resettle(
  ledger: Ledger,
  residence: Residence,
  { id, declared, keep }: Pick<Container, "id" | "declared"> & { keep: boolean },
): Result {
  const remake = (draft: Draft): void => void draft.written.set(id, emptyContainer(id, declared));
  const result = ledger.containers.has(id) ? undefined : ledger.run(ledger.game, "create", remake);
  if (result && !result.ok) return result;
  if (keep) residence.kept.add(id);
  residence.watch(id);
  residence.vault.deliver(id);
  return { ok: true };
}

/** What they hold may have come out of a saved inventory that has now gone back to holding it. */
export function emptyTemporaries(ledger: Ledger): void {
  const ids = [...ledger.homes.keys()].filter((id) => ledger.containers.get(id)!.settings.temporary);
  ledger.run(ledger.game, "recover", (draft) => ids.forEach((id) => clear(draft, id)), { unasked: true });
}

export function warnOfLoss({ kernel }: Ledger, what: string, why: unknown): void {
  kernel.warn({ code: "inventory-lost", message: `${what} could not be loaded again. ${String(why)}` });
}

function reload(
  ledger: Ledger,
  residence: Residence,
  { id, declared }: Container,
  keep: boolean,
): Promise<Result> {
  return residence.inTurn(id, async (): Promise<Result> => {
    const [refused] = await onceAvailable(() => residence.vault.fetch([id], 0));
    return refused ?? resettle(ledger, residence, { id, declared, keep });
  });
}

/** The leases and the unwritten changes are gone, as in a crash. */
export function recover(ledger: Ledger, residence: Residence, viewers: Viewers): void {
  const { kernel } = ledger;
  const roots = [...ledger.homes.keys()].map((id) => ledger.containers.get(id)!);
  const saved = roots.filter(({ settings }) => !settings.temporary);
  const needed = saved
    .filter(({ id }) => residence.kept.has(id) || residence.isOfRunningMod(id) || viewers.of(id).length > 0)
    .map((container) => ({
      container,
      keep: residence.kept.has(container.id),
      resume: viewers.suspend(container.id),
    }));
  for (const { id } of saved) ledger.evict(id);

  const warn = (what: string, why: unknown): void => warnOfLoss(ledger, what, why);
  for (const mod of residence.runs.keys()) {
    residence.recovering.add(mod);
    void kernel.track(onceAvailable(() => residence.loadAllOf(mod))).then(
      () => residence.recovering.delete(mod),
      (error: unknown) => warn(`The inventories of the mod ${quote(mod)}`, error),
    );
  }
  for (const { container, keep, resume } of needed) {
    void reload(ledger, residence, container, keep).then(
      (result) => (result.ok ? resume() : warn(quote(container.id), result.message)),
      (error: unknown) => warn(quote(container.id), error),
    );
  }
  emptyTemporaries(ledger);
}
