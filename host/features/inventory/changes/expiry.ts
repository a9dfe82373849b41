import { destroy } from "./add-remove.js";
import { Agenda } from "../model/agenda.js";
import type { Draft } from "../ledger/draft.js";
import type { Ledger } from "../ledger/ledger.js";
import { isSpent } from "./moving.js";
import { withBags } from "../model/tree.js";

const FUEL_PER_TICK = 1_000_000;

function nextExpiry({ containers, catalog }: Ledger, id: string): number | undefined {
  const root = containers.get(id);
  let next: number | undefined;
  for (const { stacks } of root ? withBags(containers, root) : []) {
    for (const { decay, name } of stacks) {
      if (decay && !(next! <= decay.endsAt) && catalog.items.get(name)?.destroyed) next = decay.endsAt;
    }
  }
  return next;
}

/** Removes what is spent until it has used `fuel`, and gives what is left of that. */
function expire(draft: Draft, root: string, fuel: number): { fuel: number } {
  const container = draft.get(root);
  // From the inside out, so that a bag that empties goes at once.
  for (const inner of container ? withBags(draft, container).reverse() : []) {
    for (const stack of draft.look(inner)) {
      if (draft.fuel < fuel && stack.decay && isSpent(draft, stack))
        destroy(draft, inner.id, stack, stack.count);
    }
  }
  return { fuel: fuel - draft.fuel };
}

/** Removes `destroyed` items within a second of their spoiling, unless very many spoil at once. */
export function watchExpiry(ledger: Ledger): () => void {
  const agenda = new Agenda<string>();
  ledger.watchers.push((id) => agenda.set(id, nextExpiry(ledger, id)));
  ledger.forgetters.push(() => agenda.clear());
  return () => {
    let fuel = FUEL_PER_TICK;
    for (const id of agenda.due(ledger.now(), () => fuel > FUEL_PER_TICK / 2)) {
      const result = ledger.run(ledger.game, "expire", (draft) => expire(draft, id, fuel), {
        unasked: true,
        unruled: true,
      });
      if (result.ok) fuel = result.fuel;
      agenda.set(id, nextExpiry(ledger, id));
    }
  };
}
