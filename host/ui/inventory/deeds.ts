/** What a player can do with a stack where it lies. */
import type { InventoryClient, InventoryView, ItemPosition, ItemView, Reply } from "../../client.js";
import { refusal } from "../../features/inventory/refusals.js";
import { sellPrice, titleOf } from "./drop.js";
import type { Scene } from "./scene.js";

export interface Deed {
  readonly name: "use" | "open" | "equip" | "stow" | "transfer" | "sell" | "rotate" | "lock" | "drop";
  readonly label: string;
  /** The inventory that a refusal is about, where that is not the stack's own. */
  readonly about?: string;
  perform(): Promise<Reply> | Reply;
}

/** How far, in cells, a stack may shift to find room to turn. The nearest go first. */
const SHIFTS = [0, -1, 1, -2, 2, -3, 3]
  .flatMap((x, _, all) => all.map((y) => ({ x, y })))
  .sort((a, b) => Math.hypot(a.x, a.y) - Math.hypot(b.x, b.y));

function rootOf(inventories: InventoryClient, view: InventoryView): InventoryView {
  const parent = view.parent === undefined ? undefined : inventories.get(view.parent);
  return parent ? rootOf(inventories, parent) : view;
}

/** From the player's own to what they opened last, and back; or else between a bag and what it lies in. */
function destinationOf(
  { inventories, desk }: Scene,
  view: InventoryView,
  item: ItemView,
): InventoryView | undefined {
  const root = rootOf(inventories, view);
  const others = inventories.open.filter((other) => other !== root && !other.shop && !other.ground);
  const bags = [...desk.openBags].filter((id) => id !== item.id && id !== view.id).reverse();
  const candidates = [
    ...others.filter(({ own }) => own && !root.own),
    ...others.reverse(),
    ...[view.parent ?? "", ...bags].map((id) => inventories.get(id)),
  ];
  return candidates.find((candidate) => candidate?.access === "full");
}

function rotate(inventories: InventoryClient, item: ItemView): Promise<Reply> | Reply {
  const { x = 0, y = 0, rotated } = item.at;
  const isFree = (at: ItemPosition): boolean => {
    const preview = inventories.preview(item, { at });
    return preview.ok && preview.effect === "place";
  };
  const at = SHIFTS.map((shift) => ({ x: x + shift.x, y: y + shift.y, rotated: !rotated })).find(isFree);
  return at ? inventories.move(item, { at }) : refusal("no-room");
}

function openBag({ desk, element, words }: Scene, { id }: ItemView): Deed {
  const isOpen = desk.openBags.has(id);
  const perform = (): Reply => {
    if (isOpen) desk.openBags.delete(id);
    else desk.openBags.add(id);
    element.requestUpdate();
    return { ok: true };
  };
  return { name: "open", label: words.say(isOpen ? "close" : "item.open"), perform };
}

function transfer(scene: Scene, view: InventoryView, item: ItemView): Deed | undefined {
  const { words, inventories } = scene;
  const to = destinationOf(scene, view, item);
  if (!to) return undefined;
  const label =
    view.ground && to.own
      ? words.say("item.pickUp")
      : words.say("item.transfer", { name: titleOf(to, words) });
  return { name: "transfer", label, about: to.id, perform: () => inventories.move(item, { to: to.id }) };
}

function sell({ words, inventories }: Scene, item: ItemView): Deed | undefined {
  const shop = inventories.open.findLast((view) => sellPrice(view, item) !== undefined);
  if (!shop) return undefined;
  const label = words.say("shop.sell", { price: sellPrice(shop, item)! * item.count });
  return { name: "sell", label, about: shop.id, perform: () => inventories.sell(shop.id, item) };
}

function equip({ words, inventories }: Scene, view: InventoryView, item: ItemView): Deed | undefined {
  if (item.at.equip !== undefined || item.at.overflow) {
    const label = words.say(item.at.overflow ? "item.stow" : "item.unequip");
    return { name: "stow", label, perform: () => inventories.move(item, {}) };
  }
  const wearer = rootOf(inventories, view);
  const slots = wearer.equipment.filter((slot) => item.equip.includes(slot));
  const slot = slots.find((name) => !wearer.items.some(({ at }) => at.equip === name)) ?? slots[0];
  if (slot === undefined) return undefined;
  const perform = (): Promise<Reply> => inventories.move(item, { to: wearer.id, at: { equip: slot } });
  return { name: "equip", label: words.say("item.equip"), perform };
}

/** The most usual first. */
export function deedsFor(scene: Scene, item: ItemView): Deed[] {
  const { words, inventories } = scene;
  const view = inventories.get(item.inventory)!;
  const full = view.access === "full";
  const turns = item.at.x !== undefined && view.rotate && item.width !== item.height;
  const lock = words.say(item.locked ? "item.unlock" : "item.lock");
  const deeds: (Deed | false | undefined)[] = [
    full &&
      item.usable && { name: "use", label: words.say("item.use"), perform: () => inventories.use(item) },
    item.bag && inventories.get(item.id) && openBag(scene, item),
    full && equip(scene, view, item),
    view.access !== "view" && transfer(scene, view, item),
    full && sell(scene, item),
    full &&
      turns && { name: "rotate", label: words.say("item.rotate"), perform: () => rotate(inventories, item) },
    full && { name: "lock", label: lock, perform: () => inventories.lock(item, !item.locked) },
    full &&
      view.droppable && {
        name: "drop",
        label: words.say("item.drop"),
        perform: () => inventories.drop(item),
      },
  ];
  return deeds.filter((deed): deed is Deed => Boolean(deed));
}
