import type { InventoryClient, ItemView } from "../../client.js";
import type { BaseElement } from "../base/element.js";
import type { Carry } from "./carry.js";

const hands = new WeakMap<InventoryClient, Hand>();

/** What all of one client's inventory elements share, so that a stack can be carried from one to another. */
export class Hand {
  readonly elements = new Set<BaseElement>();
  carry: Carry | undefined;

  private constructor(readonly inventories: InventoryClient) {}

  static of(inventories: InventoryClient): Hand {
    if (!hands.has(inventories)) hands.set(inventories, new Hand(inventories));
    return hands.get(inventories)!;
  }

  /** The stack as it is now, if it is still in the same inventory. */
  current({ inventory, id }: ItemView): ItemView | undefined {
    return this.inventories.get(inventory)?.items.find((item) => item.id === id);
  }

  /** What is on the screen, in all of the elements. */
  findAll(selector: string): HTMLElement[] {
    return [...this.elements]
      .flatMap(({ renderRoot }) => [...renderRoot.querySelectorAll<HTMLElement>(selector)])
      .filter((found) => found.getClientRects().length > 0);
  }

  elementShowing(inventory: string): BaseElement | undefined {
    return [...this.elements].find((element) => element.find(`[data-inventory="${CSS.escape(inventory)}"]`));
  }

  redraw(): void {
    for (const element of this.elements) element.requestUpdate();
  }

  /** Once all is drawn, focuses a stack, or else what is left of its inventory. */
  async focus(item: string, inventory: string): Promise<void> {
    await Promise.all([...this.elements].map((element) => element.updateComplete));
    const panel = `[data-inventory="${CSS.escape(inventory)}"]`;
    const selectors = [`[data-item="${CSS.escape(item)}"]`, `${panel} [data-item]`, panel];
    selectors
      .map((selector) => this.findAll(selector)[0])
      .find(Boolean)
      ?.focus();
  }
}
