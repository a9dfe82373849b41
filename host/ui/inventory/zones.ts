/** The places that take a stack are marked in the page: panels, and the boards and equipment slots in them. */
import type { Spot } from "./drop.js";
import type { Hand } from "./hand.js";
import { type Cell, cellAt, sizeOf } from "./layout.js";

export function spotOf(zone: HTMLElement, cell: Cell): Spot {
  const view = zone.closest<HTMLElement>("[data-inventory]")!.dataset.inventory!;
  return zone.matches(".board") ? { view, cell } : { view, equip: zone.dataset.equip };
}

/** The innermost element at a point, if it is in one of the hand's elements. */
export function elementAt(hand: Hand, { x, y }: Cell): Element | undefined {
  for (const { shadowRoot } of hand.elements) {
    const element = shadowRoot!.elementFromPoint(x, y);
    if (element && shadowRoot!.contains(element)) return element;
  }
  return undefined;
}

export function spotAt(hand: Hand, point: Cell): Spot | undefined {
  const zone = elementAt(hand, point)?.closest<HTMLElement>(".board, [data-equip], [data-inventory]");
  const view = zone && hand.inventories.get(spotOf(zone, point).view);
  if (!view) return undefined;
  const { columns, rows } = sizeOf(view);
  return spotOf(zone, cellAt(zone, point, columns, rows));
}
