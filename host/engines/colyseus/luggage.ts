import { fail } from "../../errors.js";
import type { Inventories } from "../../features/inventory/api/inventories.js";
import type { Settings } from "../../features/inventory/model/settings.js";
import type { Server } from "../../kernel/net/server.js";
import { messageOf } from "../../kernel/store/failures.js";
import type { ColyseusRoom } from "./engine.js";
import type { Warn } from "./room-stores.js";

export interface CarryOptions {
  /** The id of a player's inventory: "player:" and their id by default. */
  id?(player: string): string;
  /** As for `inventory.load`. The owner is the player. */
  settings?: Settings;
  /** Called once in a player's life, when their inventory is made: the place for starting items. */
  created?(id: string, player: string): void;
}

/** One inventory for each player, which is in the room for as long as they are. */
export class Luggage {
  /** For each player here, what hears that another room wants their inventory. */
  private readonly listeners = new Map<string, (roomId: unknown) => void>();
  private readonly regaining = new Set<string>();

  constructor(
    private readonly room: ColyseusRoom,
    private readonly server: Server,
    private readonly inventory: Inventories,
    private readonly options: CarryOptions,
    private readonly warn: Warn,
  ) {}

  /** The room that has the player's inventory is told to let them go, in whatever process it is. */
  async fetch(player: string): Promise<void> {
    this.tell(() => this.room.presence.publish(this.topicOf(player), this.room.roomId));
    await this.load(player);
    if (this.listeners.has(player)) return;
    const listener = (roomId: unknown): void => {
      if (roomId !== this.room.roomId) this.server.remove(player, "You have joined another room.");
    };
    this.listeners.set(player, listener);
    this.tell(() => this.room.presence.subscribe(this.topicOf(player), listener));
  }

  show(player: string): void {
    this.inventory.open(player, this.idOf(player));
  }

  /** Another room may have borrowed the inventory while the player's connection was broken. */
  regain(player: string): void {
    if (this.inventory.get(this.idOf(player))) return this.show(player);
    if (this.regaining.has(player)) return;
    this.regaining.add(player);
    void this.load(player)
      .then(() => (this.server.player(player) ? this.show(player) : this.putAway(player)))
      .catch((error: unknown) => this.server.remove(player, messageOf(error)))
      .finally(() => this.regaining.delete(player));
  }

  putAway(player: string): void {
    const listener = this.listeners.get(player);
    if (!listener) return;
    this.listeners.delete(player);
    this.tell(() => this.room.presence.unsubscribe(this.topicOf(player), listener));
    // If the store fails, it says so itself and keeps trying.
    void this.inventory.unload(this.idOf(player));
  }

  private async load(player: string): Promise<void> {
    const id = this.idOf(player);
    const result = await this.inventory.load(id, { ...this.options.settings, owner: player });
    if (!result.ok) {
      const code = result.reason === "owned-elsewhere" ? "store-busy" : "store-unavailable";
      fail(code, `Your inventory could not be loaded (${result.reason}). Try again.`);
    }
    if (result.created) this.options.created?.(id, player);
  }

  private idOf(player: string): string {
    return this.options.id?.(player) ?? `player:${player}`;
  }

  private topicOf(player: string): string {
    return `modyard:${this.idOf(player)}`;
  }

  /** Items are safe without Redis: the store alone decides who has an inventory. */
  private tell(call: () => unknown): void {
    new Promise((resolve) => resolve(call())).catch((cause: unknown) =>
      this.warn({ code: "host-error", message: `The room's presence failed: ${messageOf(cause)}`, cause }),
    );
  }
}
