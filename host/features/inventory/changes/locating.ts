import type { Draft } from "../ledger/draft.js";
import type { AddOptions } from "../model/shapes.js";
import { withBags } from "../model/tree.js";
import type { ItemPosition } from "../position.js";
import { add } from "./add-remove.js";

/** Where some items would go. */
export interface Destination {
  /** The inventory or bag. */
  inventory: string;
  at: ItemPosition;
  count: number;
}

/** Adds items, and says where they went. It is for a dry run. */
export function where(
  draft: Draft,
  inventory: string,
  item: string,
  count?: number,
  options?: AddOptions,
): { places: Destination[] } {
  const { ids } = add(draft, inventory, item, count, options);
  const places: Destination[] = [];
  draft.postponed.push(() => {
    const reached = new Set(ids);
    for (const container of withBags(draft, draft.get(draft.open(inventory))!)) {
      const before = new Map(
        draft.ledger.containers.get(container.id)?.stacks.map(({ id, count }) => [id, count]),
      );
      draft.spend(container.stacks.length * 20);
      for (const { id, at, count } of container.stacks.filter((stack) => reached.has(stack.id)))
        places.push({
          inventory: draft.scope.showInventory(container.id),
          at: { ...at },
          count: count - (before.get(id) ?? 0),
        });
    }
  });
  return { places };
}
