import type { Reply } from "../../kernel/net/index.js";
import type { ItemPosition } from "./position.js";

export const CHANNEL = "modyard.inventory";

/** What a stack and a shop's offer both show. All text may come from mods and players: draw it as text. */
export interface ItemLook {
  name: string;
  label: string;
  description?: string;
  /** A name for the game to look up. It is no URL. */
  image?: string;
  /** Where `image` is a file of the item's mod: its `data:` URL. */
  imageUrl?: string;
  category?: string;
  /** As the definition has it. Mythic's run from 1, common, to 5. */
  rarity?: number | string;
  /** Of one, with its contents. */
  weight: number;
  width: number;
  height: number;
  /** The most in one stack. */
  stack: number;
  metadata: Readonly<Record<string, unknown>>;
}

export interface ItemView extends ItemLook {
  id: string;
  /** The inventory or bag that it lies in. */
  inventory: string;
  at: ItemPosition;
  count: number;
  /** From 100 to 0. Absent for an item that neither wears nor decays. */
  quality?: number;
  /** Game time until it spoils. */
  expiresInMs?: number;
  price?: number;
  usable: boolean;
  locked: boolean;
  /** It has an inventory, whose id is this stack's. */
  bag: boolean;
  /** False while the mod that defines it is absent. */
  defined: boolean;
  /** The equipment slots that take it. */
  equip: readonly string[];
}

export interface OfferView extends ItemLook {
  /** Its place among the shop's offers. */
  index: number;
  /** What one costs, if the shop sells it. */
  buy?: number;
  /** What the shop pays for one, if it buys it. */
  sell?: number;
  /** Absent if it never runs out. */
  stock?: number;
  /** Whether the player has the job and the licences. */
  qualified: boolean;
  jobs?: Readonly<Record<string, number>>;
  licences?: readonly string[];
  /** What the customer must hold. */
  items?: readonly { name: string; label: string; count: number }[];
}

export interface InventoryView {
  id: string;
  /** For a bag, the inventory or bag that it lies in. */
  parent?: string;
  /** For a bag without one of its own, its item's. */
  label?: string;
  kind?: string;
  /** It has either `slots` or a `grid`. */
  slots?: number;
  grid?: readonly [width: number, height: number];
  rotate: boolean;
  equipment: readonly string[];
  weight: number;
  maxWeight?: number;
  /** For a bag: its contents are part of the item, as a weapon's ammunition is. */
  sealed: boolean;
  /** Whether the player owns it. */
  own: boolean;
  /** `take` is for a search. */
  access: "full" | "take" | "view";
  /** How many more items a search may take, if that is limited. */
  takesLeft?: number;
  closable: boolean;
  /** It is a pile of dropped items, or a bag in one. */
  ground?: boolean;
  /** Its items can be dropped. */
  droppable?: boolean;
  /** `balance` is what is in the player's account, where the shop is paid from one. */
  shop?: { currency: ItemLook; offers: readonly OfferView[]; balance?: number };
  /** By position, with equipment and then the overflow last. */
  items: readonly ItemView[];
}

/** On the wire, `imageUrl` is the key of an image, and quality follows from `decay` and `now`. */
export type SentItem = ItemView & { decay?: { lifeMs: number; endsAt: number } };
export type SentInventory = Omit<InventoryView, "items"> & { order: number };

export interface StackRequest {
  inventory: string;
  item: string;
}

export interface InventoryChannel {
  state: {
    now: number;
    screen: true;
    [key: `inventory:${string}`]: SentInventory;
    [key: `item:${string}`]: SentItem;
    [key: `image:${string}`]: string;
  };
  requests: {
    move(payload: StackRequest & { to?: string; at?: ItemPosition; count?: number }): Reply;
    use(payload: StackRequest): Reply;
    drop(payload: StackRequest & { count?: number }): Reply;
    open(payload: { inventory: string }): Reply;
    screen(payload: { shown: boolean }): Reply;
    lock(payload: StackRequest & { locked: boolean }): Reply;
    tidy(payload: { inventory: string }): Reply;
    close(payload: { inventory: string }): Reply;
    /** `name` and `price` are what the player saw, so that a shop that has changed since sells nothing. */
    buy(payload: {
      shop: string;
      inventory: string;
      index: number;
      name: string;
      price: number;
      count: number;
    }): Reply;
    sell(payload: StackRequest & { shop: string; count: number }): Reply;
  };
}
