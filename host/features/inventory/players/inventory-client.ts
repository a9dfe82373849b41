import type { Client, ClientChannel, Reply } from "../../../kernel/net/index.js";
import { byPosition } from "../position.js";
import { type MovePreview, type MoveTarget, previewMove } from "./preview.js";
import {
  CHANNEL,
  type InventoryChannel,
  type InventoryView,
  type ItemLook,
  type ItemView,
  type OfferView,
  type SentInventory,
  type SentItem,
  type StackRequest,
} from "../shape.js";

export type { MovePreview, MoveTarget };

/** The inventories that a player has open. Requests never reject, and a refusal has a `message` for people. */
export interface InventoryClient {
  /** In the order that they were opened, without bags. Views are replaced when anything changes, never altered. */
  readonly open: readonly InventoryView[];
  /** An open inventory, or a bag in one by its item's id. */
  get(id: string): InventoryView | undefined;
  /** Called when anything changes. Gives the function that stops listening. */
  subscribe(listener: () => void): () => void;
  /** What `move` would do, without asking the host: for showing, during a drag, whether the stack fits. */
  preview(item: ItemView, target: MoveTarget): MovePreview;
  /** Drags, rotates, equips, splits (`count`), merges, swaps, or transfers to wherever there is room (no `at`). */
  move(item: ItemView, target: MoveTarget): Promise<Reply>;
  use(item: ItemView): Promise<Reply>;
  /** Puts a stack, or `count` of it, on the ground. To pick one up, `move` it. */
  drop(item: ItemView, count?: number): Promise<Reply>;
  /** Asks for an inventory to be opened, which the game or its mod decides. */
  requestOpen(inventory: string): Promise<Reply>;
  /** Whether the player's inventory screen is up. */
  readonly screenShown: boolean;
  /** Hiding it closes what the player could close. */
  setScreen(shown: boolean): Promise<Reply>;
  /** A locked stack is left where it is by `tidy`. */
  lock(item: ItemView, locked: boolean): Promise<Reply>;
  tidy(inventory: string): Promise<Reply>;
  close(inventory: string): Promise<Reply>;
  /** Pays from `inventory`, and puts the goods there. */
  buy(shop: string, offer: OfferView, inventory: string, count?: number): Promise<Reply>;
  /** Sells the whole stack, unless `count` is given. */
  sell(shop: string, item: ItemView, count?: number): Promise<Reply>;
}

type InventoryReplica = ClientChannel<InventoryChannel>;

function withImage<Look extends ItemLook>(channel: InventoryReplica, look: Look): Look {
  return look.imageUrl ? { ...look, imageUrl: channel.get(look.imageUrl as `image:${string}`) } : look;
}

function itemView(channel: InventoryReplica, { decay, ...sent }: SentItem): ItemView {
  const item = withImage(channel, sent);
  if (!decay) return item;
  const expiresInMs = Math.min(decay.lifeMs, Math.max(0, decay.endsAt - (channel.get("now") ?? 0)));
  return { ...item, expiresInMs, quality: (100 * expiresInMs) / decay.lifeMs };
}

function assemble(channel: InventoryReplica): Map<string, InventoryView> {
  const inventories: SentInventory[] = [];
  const contents = new Map<string, ItemView[]>();
  for (const [key, value] of channel.state) {
    if (key.startsWith("inventory:")) inventories.push(value as SentInventory);
    if (!key.startsWith("item:")) continue;
    const item = itemView(channel, value as SentItem);
    if (!contents.has(item.inventory)) contents.set(item.inventory, []);
    contents.get(item.inventory)!.push(item);
  }
  const views = new Map<string, InventoryView>();
  for (const { order: _order, ...sent } of inventories.sort((a, b) => a.order - b.order)) {
    const items = (contents.get(sent.id) ?? []).sort((a, b) => byPosition(a, b) || (a.id < b.id ? -1 : 1));
    const view: InventoryView = { ...sent, items };
    const label = view.label ?? channel.get(`item:${view.id}`)?.label;
    if (label !== undefined) view.label = label;
    view.shop &&= {
      ...view.shop,
      currency: withImage(channel, view.shop.currency),
      offers: view.shop.offers.map((offer) => withImage(channel, offer)),
    };
    views.set(view.id, view);
  }
  return views;
}

function follow(channel: InventoryReplica): InventoryClient {
  let cache: { views: Map<string, InventoryView>; open: InventoryView[] } | undefined;
  const current = (): NonNullable<typeof cache> => {
    if (cache) return cache;
    const views = assemble(channel);
    return (cache = { views, open: [...views.values()].filter(({ parent }) => parent === undefined) });
  };
  const stack = ({ inventory, id }: ItemView): StackRequest => ({ inventory, item: id });
  channel.subscribe(() => (cache = undefined));
  return {
    get open() {
      return current().open;
    },
    get: (id) => current().views.get(id),
    subscribe: (listener) => channel.subscribe(() => listener()),
    preview: (item, target) => previewMove(current().views, item, target),
    move: (item, { to, at, count }) => channel.request("move", { ...stack(item), to, at, count }),
    use: (item) => channel.request("use", stack(item)),
    drop: (item, count) => channel.request("drop", { ...stack(item), count }),
    requestOpen: (inventory) => channel.request("open", { inventory }),
    get screenShown() {
      return channel.get("screen") === true;
    },
    setScreen: (shown) => channel.request("screen", { shown }),
    lock: (item, locked) => channel.request("lock", { ...stack(item), locked }),
    tidy: (inventory) => channel.request("tidy", { inventory }),
    close: (inventory) => channel.request("close", { inventory }),
    buy: (shop, { index, name, buy = 0 }, inventory, count = 1) =>
      channel.request("buy", { shop, inventory, index, name, price: buy, count }),
    sell: (shop, item, count = item.count) => channel.request("sell", { ...stack(item), shop, count }),
  };
}

const followed = new WeakMap<Client, InventoryClient>();

/** A client's inventories. It is the same object each time. */
export function inventoryOf(client: Client): InventoryClient {
  if (!followed.has(client)) followed.set(client, follow(client.channel<InventoryChannel>(CHANNEL)));
  return followed.get(client)!;
}
