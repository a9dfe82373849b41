import type { InventoryClient, InventoryView, ItemView, MoveTarget, Reply } from "../../client.js";
import { samePosition } from "../../features/inventory/position.js";
import { refusal } from "../../features/inventory/refusals.js";
import type { Words } from "../base/words.js";
import { type Box, boxOf, type Cell, itemAt, positionNear } from "./layout.js";

/** What a carried stack is over: a cell, an equipment slot, or just the panel of an inventory. */
export interface Spot {
  readonly view: string;
  readonly cell?: Cell;
  readonly equip?: string;
}

export interface Load {
  readonly item: ItemView;
  readonly count: number;
  readonly rotated: boolean;
  /** The cell of the item by which it is held. */
  readonly grip: Cell;
}

/** What letting go would do. */
export interface Drop {
  readonly spot: Spot;
  /** The cells to light up. */
  readonly box?: Box | undefined;
  readonly effect: "place" | "merge" | "swap" | "refused";
  readonly hint?: string | undefined;
  /** It would go into the stack or bag that is there. */
  readonly joins?: boolean;
  perform(): Promise<Reply> | Reply;
}

type Outcome = Omit<Drop, "spot" | "box">;

const NOTHING: Outcome = { effect: "place", perform: () => ({ ok: true }) };

export function titleOf(view: InventoryView, words: Words): string {
  return (
    view.label ??
    words.say(view.shop ? "inventory.shop" : view.ground ? "inventory.ground" : "inventory.title")
  );
}

/** What a shop pays for one, if it buys the item. */
export function sellPrice({ shop }: InventoryView, item: ItemView): number | undefined {
  const holds = ([key, value]: [string, unknown]): boolean =>
    JSON.stringify(item.metadata[key]) === JSON.stringify(value);
  return shop?.offers.find(
    ({ name, sell, metadata }) =>
      name === item.name && sell !== undefined && Object.entries(metadata).every(holds),
  )?.sell;
}

/** Works out drops for one load. One that looks refused is still sent: the host has the last word. */
export class DropPlanner {
  constructor(
    private readonly inventories: InventoryClient,
    private readonly words: Words,
    private readonly load: Load,
  ) {}

  at(spot: Spot): Drop | undefined {
    const view = this.inventories.get(spot.view);
    if (!view) return undefined;
    if (spot.cell) return { spot, ...this.#onBoard(view, spot.cell) };
    if (spot.equip !== undefined) return { spot, ...this.#move({ to: view.id, at: { equip: spot.equip } }) };
    if (view.shop) return { spot, ...this.#sell(view) };
    return view.id === this.load.item.inventory ? undefined : { spot, ...this.#move({ to: view.id }) };
  }

  #onBoard(view: InventoryView, cell: Cell): Omit<Drop, "spot"> {
    const { item, grip, rotated } = this.load;
    const under = itemAt(view, cell);
    if (under?.bag && !item.bag && this.inventories.get(under.id)) {
      const outcome = this.#move({ to: under.id });
      const hint = outcome.hint ?? this.words.say("inventory.into", { name: under.label });
      return { ...outcome, hint, joins: true, box: boxOf(view, under) };
    }
    const corner = view.grid ? { x: cell.x - grip.x, y: cell.y - grip.y } : cell;
    const at = positionNear(view, item, corner, rotated);
    return { ...this.#move({ to: view.id, at }), box: boxOf(view, item, at) };
  }

  #move(place: MoveTarget): Outcome {
    const { item, count } = this.load;
    if (place.to === item.inventory && place.at && samePosition(place.at, item.at)) return NOTHING;
    // Without a count, a stack that has grown meanwhile still moves as a whole.
    const target = count < item.count ? { ...place, count } : place;
    const perform = (): Promise<Reply> => this.inventories.move(item, target);
    const preview = this.inventories.preview(item, target);
    if (!preview.ok) return { effect: "refused", hint: this.words.refusal(preview), perform };
    const { effect, other } = preview;
    if (effect === "place") return { effect, perform };
    const hint = this.words.say(`inventory.${effect}`, { name: other!.label });
    return { effect, hint, joins: effect === "merge", perform };
  }

  #sell(shop: InventoryView): Outcome {
    const { item, count } = this.load;
    const price = sellPrice(shop, item);
    const perform = (): Promise<Reply> => this.inventories.sell(shop.id, item, count);
    return price === undefined
      ? { effect: "refused", hint: this.words.refusal(refusal("not-traded")), perform }
      : { effect: "place", hint: this.words.say("shop.sell", { price: price * count }), perform };
  }
}
