import { fail } from "../../errors.js";
import type { BaseHost } from "../mods/index.js";
import type { Channel, ChannelOptions } from "./channel.js";
import { hubOf } from "./hub.js";
import { localTransports } from "./local-transport.js";
import type { Identity, Player, PlayerFacts } from "./player.js";
import { offerPlayers } from "./players-capability.js";
import type { Transport } from "./protocol.js";
import type { AnyShape, ChannelShape } from "./shape.js";

export interface ServerOptions {
  /** A player joined. Mods hear of it afterwards, so this is the place to give the player a position. */
  joined?(player: Player): void;
  /** A player left, was removed, or did not reconnect in time. */
  left?(player: Player): void;
}

/** Connects players to a host. */
export interface Server {
  /** The longest message that is read from a client. A transport may refuse longer ones unread. */
  readonly maxMessageChars: number;
  /** Takes a link as this player's, who joins now unless already here. It replaces their earlier link. */
  accept(transport: Transport, identity: Identity): void;
  /** Joins a player in this process, and gives the transport for `createClient`. */
  connect(identity: Identity): Transport;
  /** Everyone, in the order that they joined. */
  players(): Player[];
  player(id: string): Player | undefined;
  /** Says where a player is, whether they are alive, or what they are called. False if they have not joined. */
  update(id: string, facts: PlayerFacts): boolean;
  /** Makes a player leave. Their client is shown `message`, and does not reconnect. */
  remove(id: string, message?: string): boolean;
  /** Opens a channel of the game's own. Names that start with "modyard." are kept for built-in features. */
  channel<Shape extends ChannelShape = AnyShape>(
    name: string,
    options?: ChannelOptions<Shape>,
  ): Channel<Shape>;
  /** Sends what has changed now, rather than at the end of the tick. */
  flush(): void;
}

/** Lets players join the host, and offers mods the capability `players`. */
export function addServer(host: BaseHost, options: ServerOptions = {}): Server {
  const hub = hubOf(host);
  if (hub.outbox.channels.has("modyard.server")) fail("already-defined", "This host already has a server.");
  hub.channel("modyard.server", {
    joined: (player) => options.joined?.(player),
    left: (player) => options.left?.(player),
  });
  offerPlayers(host);
  return {
    get maxMessageChars() {
      return hub.maxMessageChars;
    },
    accept: (transport, identity) => hub.accept(transport, identity),
    connect(identity) {
      const [hostEnd, clientEnd] = localTransports();
      hub.accept(hostEnd, identity);
      return clientEnd;
    },
    players: () => hub.players(),
    player: (id) => hub.player(id),
    update(id, facts) {
      const seat = hub.seats.get(id);
      seat?.update(facts);
      return seat !== undefined;
    },
    remove: (id, message = "You were removed from the game.") => hub.remove(id, "removed", message),
    channel: (name, channelOptions) => hub.channel(name, channelOptions),
    flush: () => hub.outbox.flush(),
  };
}
