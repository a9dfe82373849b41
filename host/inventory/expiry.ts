import { destroy } from "./add-remove.js";
import { Agenda } from "./agenda.js";
import type { Draft } from "./draft.js";
import type { Ledger } from "./ledger.js";
import { isSpent } from "./moving.js";
import { withBags } from "./tree.js";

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

function expire(draft: Draft, root: string): void {
  const container = draft.get(root);
  // From the inside out, so that a bag that empties goes at once.
  for (const { id, stacks } of container ? withBags(draft, container).reverse() : []) {
    for (const stack of stacks)
      if (stack.decay && isSpent(draft, stack)) destroy(draft, id, stack, stack.count);
  }
}

/** Removes `destroyed` items within a second of their spoiling. Gives what to call each tick. */
export function watchExpiry(ledger: Ledger): () => void {
  const agenda = new Agenda<string>();
  ledger.watchers.push((id) => agenda.set(id, nextExpiry(ledger, id)));
  return () => {
    for (const id of agenda.due(ledger.now())) {
      ledger.run(ledger.game, "expire", (draft) => expire(draft, id), { unasked: true, unruled: true });
      agenda.set(id, nextExpiry(ledger, id));
    }
  };
}
