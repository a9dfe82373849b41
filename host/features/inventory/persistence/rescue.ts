import { quote } from "../../../kernel/text/index.js";
import { takePicks } from "../changes/add-remove.js";
import { planRename } from "../changes/moving.js";
import { setSettings } from "../changes/refit.js";
import type { Draft } from "../ledger/draft.js";
import type { Ledger } from "../ledger/ledger.js";
import { placeRegardless } from "../ledger/placing.js";
import { modOf } from "../model/names.js";
import { defined } from "../model/settings.js";
import { outermost, withBags } from "../model/tree.js";
import type { Deposits, Source } from "./deposits.js";
import type { Vault } from "./vault.js";

const FORCED = { unasked: true, unruled: true };

/** How many of which stack, by its id. */
type Owed = Map<string, number>;

/** A bag that goes back takes its contents along, unless they were put in later by someone else. */
function owedFrom(ledger: Ledger, deposits: Deposits, id: string): Map<Source, Owed> {
  const sharesOf = deposits.tracer(id);
  const owed = new Map<Source, Owed>();
  const stacks = withBags(ledger.containers, ledger.containers.get(id)!).flatMap((inner) => inner.stacks);
  // From the inside out, so that a bag is still there when something is taken from it.
  for (const [stack, shares] of stacks.map((one) => [one, sharesOf(one)] as const).reverse()) {
    for (const [source, count] of shares) {
      const counts: Owed = owed.get(source) ?? new Map();
      if (!source.gone) owed.set(source, counts.set(stack.id, (counts.get(stack.id) ?? 0) + count));
    }
  }
  return owed;
}

function giveBack(draft: Draft, vault: Vault, from: string, to: string, owed: Owed): void {
  const root = draft.get(from);
  const picks = (root ? withBags(draft, root).reverse() : []).flatMap(({ id, stacks }) =>
    stacks
      .filter((stack) => owed.has(stack.id))
      .map((stack) => ({ id, stack, count: Math.min(stack.count, owed.get(stack.id)!) })),
  );
  if (picks.length === 0) return;
  const isHere = draft.get(to) !== undefined;
  for (const { id, stack, count } of picks)
    draft.record(isHere ? "move" : "remove", stack, count, { from: id, to });
  const lots = takePicks(draft, picks);
  if (isHere) for (const lot of lots.reverse()) placeRegardless(draft, to, lot);
  else vault.post(draft, from, to, lots);
}

function keepForGame(draft: Draft, from: string): { to: string } {
  // Stack ids are unique across runs and servers, so no stored inventory can have this one.
  const to = `unclaimed:${modOf(from)}:${draft.newId().slice(1)}`;
  planRename(draft, from, to);
  const { settings } = draft.get(to)!;
  setSettings(draft, to, defined({ ...settings, temporary: undefined, shop: undefined }), undefined);
  draft.edit(to).stock = undefined;
  return { to };
}

/**
 * Ends a temporary inventory of a mod that has stopped. Items go back to where they came from. If any others may be
 * a player's, the inventory becomes a saved one of the game's, whose id this gives.
 */
export function rescue(ledger: Ledger, vault: Vault, deposits: Deposits, id: string): string | undefined {
  const { containers, inUse, game, kernel } = ledger;
  for (const [stack, holder] of inUse) {
    const container = containers.get(holder);
    if (container && outermost(containers, container).id === id) inUse.delete(stack);
  }
  for (const [source, owed] of owedFrom(ledger, deposits, id)) {
    if (!source.gone)
      ledger.run(game, "return", (draft) => giveBack(draft, vault, id, source.id, owed), FORCED);
  }
  const rest = containers.get(id);
  if (!rest) return undefined;
  const mayBeAPlayers = deposits.has(id) || typeof rest.settings.owner === "string";
  if (rest.stacks.length === 0 || !mayBeAPlayers) return void ledger.evict(id);
  const kept = ledger.run(game, "unclaimed", (draft) => keepForGame(draft, id), FORCED);
  const where = kept.ok ? `are kept in ${quote(kept.to)}` : `stay there, unsaved. ${kept.message}`;
  const message = `Items were left in ${quote(id)} when its mod stopped. They ${where}`.replace(/\.?$/, ".");
  kernel.warn({ code: "items-unclaimed", message, mod: modOf(id)! });
  return kept.ok ? kept.to : undefined;
}
