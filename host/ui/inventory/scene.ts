import type { InventoryClient, ItemLook } from "../../client.js";
import type { BaseElement } from "../base/element.js";
import { embeddedImage } from "../base/looks.js";
import type { Words } from "../base/words.js";
import type { Drop } from "./drop.js";
import type { Hand } from "./hand.js";
import type { Cell } from "./layout.js";

/** What the player has done to one element's panels. All of it is by the inventory's id. */
export class Desk {
  readonly openBags = new Set<string>();
  /** The stack that Tab stops at. */
  readonly tabStops = new Map<string, string>();
  /** The middle of what is in view, on boards too full to draw whole. */
  readonly middles = new Map<string, Cell>();
  /** How many a shop's Buy buttons buy, as typed. */
  readonly quantities = new Map<string, string>();

  forgetClosed(inventories: InventoryClient): void {
    for (const kept of [this.openBags, this.tabStops, this.middles, this.quantities]) {
      for (const id of kept.keys()) if (!inventories.get(id)) kept.delete(id);
    }
  }
}

/** All that the parts of an inventory element are drawn from. */
export interface Scene {
  readonly element: BaseElement;
  readonly words: Words;
  readonly inventories: InventoryClient;
  readonly hand: Hand;
  readonly desk: Desk;
  readonly drop: Drop | undefined;
  /** The stack whose actions are shown. */
  readonly selected: string | undefined;
}

export function pictureOf({ element }: Scene, look: ItemLook): string | undefined {
  return embeddedImage(look.imageUrl) ?? element.shared("itemImage")?.(look);
}
