import { type Channel, type Net, netOf } from "../../../kernel/net/index.js";
import type { ItemType } from "../catalog/definition.js";
import type { Draft } from "../ledger/draft.js";
import type { Ledger } from "../ledger/ledger.js";
import { CHANNEL, type InventoryChannel } from "../shape.js";
import { inventoryRequests } from "./requests.js";
import { type ImageKey, Images, Sight } from "./sight.js";
import type { Stack } from "../model/stack.js";
import { withBags } from "../model/tree.js";
import type { Viewers } from "./viewers.js";

type Key = keyof InventoryChannel["state"];

/** What a stack's description was made from. While all of it is the same, it is not described again. */
interface Source {
  container: string;
  type: ItemType | undefined;
  usable: boolean;
}

/** What one player was last sent. */
interface Sent {
  stacks: Map<Stack, Source>;
  keys: Set<Key>;
  images: Map<ImageKey, string>;
}

const SECOND_MS = 1_000;
/** For the views that mods can make stale at little cost to themselves. The rest wait for the next tick. */
const FUEL_PER_TICK = 1_000_000;

/** Shows each player the inventories that they have open, and no others. */
export class Sync {
  private readonly channel: Channel<InventoryChannel>;
  private readonly net: Net;
  private readonly images: Images;
  private readonly sent = new Map<string, Sent>();
  /** Players who see what changes without a commit: decay, or whether they qualify for an offer. */
  private readonly timed = new Set<string>();
  /** Players to look at again, though none of their inventories changed. */
  private readonly doubtful = new Set<string>();
  private fuel = FUEL_PER_TICK;
  private revision = 0;
  private second = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly viewers: Viewers,
  ) {
    this.net = netOf(ledger.host);
    this.images = new Images(ledger);
    this.channel = this.net.channel<InventoryChannel>(CHANNEL, {
      requests: inventoryRequests(ledger, viewers),
      joined: ({ id }) => viewers.touch(id),
      left: ({ id }) => {
        this.sent.delete(id);
        this.timed.delete(id);
        this.doubtful.delete(id);
        viewers.asking.delete(id);
        viewers.close(ledger.game, id);
        viewers.setScreen(ledger.game, id, false);
      },
      beforeSend: () => this.update(),
    });
  }

  tick(): void {
    const { stale } = this.viewers;
    this.fuel = FUEL_PER_TICK;
    // With nobody to send to, nothing else would clear the marks.
    for (const player of stale) if (!this.net.player(player)) stale.delete(player);
  }

  private update(): void {
    const { ledger, viewers, doubtful } = this;
    const second = Math.floor(ledger.now() / SECOND_MS);
    if (this.revision !== ledger.catalog.revision)
      for (const player of this.sent.keys()) doubtful.add(player);
    else if (this.second !== second) for (const player of this.timed) doubtful.add(player);
    this.revision = ledger.catalog.revision;
    this.second = second;
    for (const player of viewers.stale) {
      const byMod = [...(viewers.byPlayer.get(player)?.values() ?? [])].some(({ mod }) => mod !== undefined);
      if (!byMod || viewers.asking.has(player)) this.refresh(player);
      else if (this.fuel > 0) this.fuel -= this.refresh(player);
    }
    for (const player of doubtful) if (this.fuel > 0) this.fuel -= this.refresh(player);
    viewers.asking.clear();
  }

  /** Gives the work that it took. */
  private refresh(player: string): number {
    const { ledger, viewers } = this;
    const fuel = ledger.read(ledger.game, (draft) => {
      if (this.net.player(player)) this.show(draft, player);
      return draft.fuel;
    });
    viewers.stale.delete(player);
    this.doubtful.delete(player);
    return fuel;
  }

  private show(draft: Draft, player: string): void {
    const { channel, ledger } = this;
    const before = this.sent.get(player);
    const next: Sent = { stacks: new Map(), keys: new Set(), images: before?.images ?? new Map() };
    const sight = new Sight(draft, this.images, next.images, (key, url) => channel.set(player, key, url));
    let [decays, trades] = [false, false];
    for (const opening of this.viewers.byPlayer.get(player)?.values() ?? []) {
      ledger.use(opening.id);
      for (const container of withBags(draft, draft.get(opening.id)!)) {
        const { id, stacks, settings } = container;
        draft.spend(1_000 + stacks.length * 60);
        next.keys.add(`inventory:${id}`);
        channel.set(player, `inventory:${id}`, sight.inventory(container, opening));
        trades ||= Boolean(settings.shop);
        for (const stack of stacks) {
          const key = `item:${stack.id}` as const;
          const was = before?.stacks.get(stack);
          const source = this.sourceOf(stack, id, was);
          next.keys.add(key);
          next.stacks.set(stack, source);
          decays ||= stack.decay !== undefined;
          if (stack.bag || source !== was) channel.set(player, key, sight.item(id, stack));
        }
      }
    }
    for (const key of before?.keys ?? []) if (!next.keys.has(key)) channel.set(player, key, undefined);
    if (next.keys.size === 0) {
      for (const key of next.images.keys()) channel.set(player, key, undefined);
      next.images.clear();
    }
    channel.set(player, "screen", this.viewers.screens.has(player) || undefined);
    channel.set(player, "now", decays ? this.second * SECOND_MS : undefined);
    if (decays || trades) this.timed.add(player);
    else this.timed.delete(player);
    this.sent.set(player, next);
  }

  private sourceOf(stack: Stack, container: string, was: Source | undefined): Source {
    const { catalog } = this.ledger;
    const type = catalog.items.get(stack.name);
    const usable = type !== undefined && catalog.isUsable(type);
    const same = was?.container === container && was.type === type && was.usable === usable;
    return same ? was : { container, type, usable };
  }
}
