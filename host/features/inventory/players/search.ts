import type { Draft } from "../ledger/draft.js";
import { refuse } from "../refusals.js";
import { covered } from "../ledger/rules.js";
import { tally } from "../model/tree.js";
import type { Opening } from "./viewers.js";

/** Lets a draft only take from a searched inventory, and no more than the search allows. */
export function limitSearch(draft: Draft, { id, search }: Opening): void {
  if (!search) return;
  const { catalog, containers } = draft.ledger;
  const taken = new Map(search.taken);
  draft.guards.push(() => {
    for (const change of draft.changes) {
      if (change.to === id) refuse("no-access", "You may only take from there.");
      if (change.from !== id) continue;
      const bag = containers.get(change.id!);
      const contents = bag?.settings.sealed ? [] : tally(containers, bag);
      for (const [item, count] of [[change.item, change.count] as const, ...contents]) {
        taken.set(item, (taken.get(item) ?? 0) + count);
      }
    }
    const overall = [...taken.values()].reduce((sum, count) => sum + count, 0);
    const past = ([entry, limit]: [string, number]): boolean => covered(catalog, entry, taken) > limit;
    if (overall > (search.total ?? Infinity) || Object.entries(search.limits).some(past))
      refuse("take-limit");
  });
  draft.effects.push(() => (search.taken = taken));
}
