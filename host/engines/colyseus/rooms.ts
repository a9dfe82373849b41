import { createHost, type Host } from "../../create-host.js";
import { fail } from "../../errors.js";
import type { Inventories } from "../../features/inventory/api/inventories.js";
import { kernelOf } from "../../kernel/mods/index.js";
import type { HostOptions } from "../../kernel/mods/open-host.js";
import type { Player } from "../../kernel/net/player.js";
import { addServer, type Server, type ServerOptions } from "../../kernel/net/server.js";
import type { Store } from "../../kernel/store/index.js";
import { type PostgresOptions, postgresSettings } from "../../node/stores/postgres.js";
import { type ColyseusRoom, wrap } from "./engine.js";
import { type CarryOptions, Luggage } from "./luggage.js";
import { RoomStores, type Warn } from "./room-stores.js";
import { type Identify, identityFromAuth, Sessions } from "./sessions.js";

export interface RoomsOptions {
  /** The PostgreSQL database that rooms share, in all processes. Without it, each room has a store in memory. */
  database?: { url: string } & Omit<PostgresOptions, "server">;
  /** Whether what players leave with mods, or on the ground, is kept when a room ends. True by default. */
  keepUnclaimed?: boolean;
  /** Hears the warnings that come after a room has ended. By default the console does. */
  onWarning?: Warn;
}

export interface RoomOptions extends HostOptions, ServerOptions {
  /** Who a client is; undefined refuses them. By default the `id` and `name` that the room's `onAuth` gave. */
  identify?: Identify;
  /** Makes what mods store outlast the room, for the next of this name. One room at a time can have a name. */
  name?: string;
}

/** Modyard in one room. */
export interface ModdedRoom {
  readonly host: Host;
  readonly server: Server;
  /** The player of one of the room's clients, from the start of `onJoin` to the end of `onLeave`. */
  player(client: { sessionId: string }): Player | undefined;
  /** Gives each player an inventory that follows them from room to room. Call it in `onCreate`. */
  carry(inventory: Inventories, options?: CarryOptions): void;
}

/** What the rooms of one process share. */
export interface Rooms {
  /** Gives a room a host, whose players are the room's clients and which ends with it. Call it in `onCreate`. */
  open(room: ColyseusRoom, options?: RoomOptions): Promise<ModdedRoom>;
  /** Closes the hosts that are still open, and the database. */
  close(): Promise<void>;
}

/** Beyond the lease of a room that has died, for the last poll and the hand-over itself. */
const HAND_OVER_MARGIN_MS = 3_000;

const opened = new WeakSet<ColyseusRoom>();

function attach(room: ColyseusRoom, host: Host, options: RoomOptions): ModdedRoom {
  const { joined, left, identify = identityFromAuth } = options;
  const server = addServer(host, {
    ...(joined && { joined }),
    left(player) {
      sessions.left(player.id);
      left?.(player);
    },
  });
  const sessions = new Sessions(room, server, identify);
  const { warn } = kernelOf(host);
  return {
    host,
    server,
    player: (client) => server.player(sessions.playerOf(client) ?? ""),
    carry: (inventory, given = {}) =>
      void sessions.luggage.push(new Luggage(room, server, inventory, given, warn)),
  };
}

/** Call it once in a process. Its rooms share a connection to the database, workers and the compiled engine. */
export function createRooms({
  database,
  keepUnclaimed = true,
  onWarning,
  ...unknown
}: RoomsOptions = {}): Rooms {
  for (const name of Object.keys(unknown)) {
    fail(
      "bad-option",
      `createRooms has no option "${name}". It has "database", "keepUnclaimed" and "onWarning".`,
    );
  }
  const { url = "", ...postgres } = database ?? {};
  const settings = database && postgresSettings("createRooms", url, postgres);
  const warn: Warn = onWarning ?? (({ message }) => console.warn(`modyard: ${message}`));
  const stores = settings && new RoomStores(settings, keepUnclaimed, warn);
  const hosts = new Set<Promise<Host>>();
  let closed = false;

  function storeFor(room: ColyseusRoom, { name, store }: RoomOptions): Store | undefined {
    // A room that was taken for dead can save nothing more. One that is still being made is told again.
    const replaced = (): void => void new Promise((ended) => ended(room.disconnect())).catch(() => undefined);
    if (name === undefined) return store ?? stores?.passing(replaced);
    if (!stores || store)
      fail("bad-option", "A room's `name` needs the `database` of createRooms, and no `store`.");
    return stores.named(postgresSettings("A room's name", url, { server: name }).server, replaced);
  }

  async function end(opening: Promise<Host>): Promise<void> {
    const host = await opening.catch(() => undefined);
    await host?.close().finally(() => hosts.delete(opening));
  }

  return {
    async open(room, options = {}) {
      if (closed) fail("closed", "These rooms are closed.");
      if (typeof room?.onMessage !== "function") {
        fail("bad-option", "rooms.open takes a Colyseus room: call `rooms.open(this)` in onCreate.");
      }
      if (opened.has(room)) fail("already-defined", "This room already has a host.");
      const { identify: _identify, name: _name, joined: _joined, left: _left, ...hostOptions } = options;
      const store = storeFor(room, options);
      opened.add(room);
      const opening = createHost({
        ...hostOptions,
        ...(store && { store }),
        workers: { shared: true, ...options.workers },
        limits: {
          // The room decides how long a player may be away.
          reconnectMs: Number.MAX_SAFE_INTEGER,
          ...(settings && { handOverMs: settings.leaseMs + HAND_OVER_MARGIN_MS }),
          ...options.limits,
        },
      });
      hosts.add(opening);
      opening.catch(() => (hosts.delete(opening), opened.delete(room)));
      wrap(room, "onDispose", async (own) => {
        try {
          await own();
        } finally {
          await end(opening);
        }
      });
      return attach(room, await opening, options);
    },
    async close() {
      closed = true;
      const outcomes = await Promise.allSettled(Array.from(hosts, end));
      await stores?.close();
      for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
    },
  };
}
