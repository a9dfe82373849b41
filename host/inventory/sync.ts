import { type Channel, type Net, netOf } from "../net/index.js";
import type { Draft } from "./draft.js";
import type { Ledger } from "./ledger.js";
import { CHANNEL, type InventoryChannel } from "./protocol.js";
import { inventoryRequests } from "./requests.js";
import { Images, Sight } from "./sight.js";
import type { Stack } from "./stack.js";
import { withBags } from "./tree.js";
import type { Viewers } from "./viewers.js";

type Key = keyof InventoryChannel["state"];

/** What one player was last sent. A stack that is the same object in the same place is not described again. */
interface Sent {
  stacks: Map<Stack, string>;
  keys: Set<Key>;
  images: Set<Key>;
  revision: number;
}

const SECOND_MS = 1_000;

/** Shows each player the inventories that they have open, and no others. */
export class Sync {
  private readonly channel: Channel<InventoryChannel>;
  private readonly net: Net;
  private readonly images: Images;
  private readonly sent = new Map<string, Sent>();
  /** Players who see what changes without a commit: decay, or whether they qualify for an offer. */
  private readonly timed = new Set<string>();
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
        viewers.close(ledger.game, id);
      },
      beforeSend: () => this.update(),
    });
  }

  /** With nobody to send to, nothing else clears the marks. */
  tick(): void {
    const { stale } = this.viewers;
    for (const player of stale) if (!this.net.player(player)) stale.delete(player);
  }

  private update(): void {
    const { ledger, viewers } = this;
    const second = Math.floor(ledger.now() / SECOND_MS);
    if (this.revision !== ledger.catalog.revision)
      for (const player of this.sent.keys()) viewers.stale.add(player);
    else if (this.second !== second) for (const player of this.timed) viewers.stale.add(player);
    this.revision = ledger.catalog.revision;
    this.second = second;
    for (const player of viewers.stale) {
      if (this.net.player(player)) {
        for (const id of viewers.byPlayer.get(player)?.keys() ?? []) ledger.use(id);
        ledger.read(ledger.game, (draft) => this.show(draft, player));
      }
      viewers.stale.delete(player);
    }
  }

  private show(draft: Draft, player: string): void {
    const { channel, revision } = this;
    const sight = new Sight(draft, this.images);
    const before = this.sent.get(player);
    const current = before?.revision === revision ? before : undefined;
    const next: Sent = { stacks: new Map(), keys: new Set(), images: current?.images ?? new Set(), revision };
    let [decays, trades] = [false, false];
    for (const opening of this.viewers.byPlayer.get(player)?.values() ?? []) {
      for (const container of withBags(draft, draft.get(opening.id)!)) {
        const { id, stacks, settings } = container;
        next.keys.add(`inventory:${id}`);
        channel.set(player, `inventory:${id}`, sight.inventory(container, opening));
        trades ||= Boolean(settings.shop);
        for (const stack of stacks) {
          const key = `item:${stack.id}` as const;
          next.keys.add(key);
          next.stacks.set(stack, id);
          decays ||= stack.decay !== undefined;
          if (stack.bag || current?.stacks.get(stack) !== id) channel.set(player, key, sight.item(id, stack));
        }
      }
    }
    for (const [key, url] of sight.images) {
      if (!next.images.has(key)) channel.set(player, key, url);
      next.images.add(key);
    }
    if (next.keys.size === 0) next.images = new Set();
    for (const key of before?.keys ?? []) if (!next.keys.has(key)) channel.set(player, key, undefined);
    for (const key of before?.images ?? []) if (!next.images.has(key)) channel.set(player, key, undefined);
    channel.set(player, "now", decays ? this.second * SECOND_MS : undefined);
    if (decays || trades) this.timed.add(player);
    else this.timed.delete(player);
    this.sent.set(player, next);
  }
}
