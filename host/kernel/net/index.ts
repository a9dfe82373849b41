/**
 * How features reach players. A feature opens one channel with `netOf(host)`, which works with or without a
 * server and in any order of attachment: with no server there are simply no players.
 *
 *     // shape.ts: types only, shared by both sides
 *     export interface Doors {
 *       state: Record<string, { open: boolean }>;
 *       events: { knocked: { door: string } };
 *       requests: { open(payload: { door: string }): Reply };
 *     }
 *
 *     // on the host
 *     const channel: Channel<Doors> = netOf(host).channel<Doors>("modyard.doors", {
 *       joined: (player, channel) => channel.set(player.id, "front", { open: false }),
 *       requests: {
 *         open: {
 *           payload: z.object({ door: z.string() }),
 *           perSecond: 5,
 *           handle(player, { door }) {
 *             if (!mayOpen(player, door)) return { ok: false, reason: "locked" };
 *             channel.set(player.id, door, { open: true });
 *           },
 *         },
 *       },
 *     });
 *
 *     // client.ts: import only types from here; `Listeners` of ../net/listeners.js is safe too
 *     const doors = client.channel<Doors>("modyard.doors");
 *     doors.subscribe(() => draw(doors.state));
 *     const reply = await doors.request("open", { door: "front" });
 *
 * - State is what a client must still have after reconnecting; an event is missed by whoever is away. A key is
 *   the unit of change, so give what changes often a key of its own.
 * - Changes go out at the end of the tick, one message to a player, or within 50 ms if no tick comes. A reply
 *   goes at once, with that player's changes. Extensions' `afterTick` may run after the send: use `beforeSend`.
 * - Requests are served as they arrive, between ticks. Size, rate, schema and repeats are checked for you;
 *   whether this player may do this is for `handle` to check. Call a mod from it with `kernel.request`.
 * - A player whose link breaks stays for `reconnectMs` (`disconnected`, then perhaps `left`).
 * - In a test: `const client = createClient(addServer(host).connect({ id: "ann" })); await client.ready`. After
 *   `host.tick(16)` or `server.flush()`, one `await` lets an in-process client catch up.
 */
import type { BaseHost } from "../mods/index.js";
import type { Channel, ChannelOptions } from "./channel.js";
import { hubOf } from "./hub.js";
import type { Player } from "./player.js";
import type { AnyShape, ChannelShape } from "./shape.js";

export type { Channel, ChannelOptions } from "./channel.js";
export type { ClientChannel } from "./client-channel.js";
export type { Client } from "./create-client.js";
export { colorSchema, dataUrlOf, fontSchema, imageSchema, imageUrl } from "./looks.js";
export { distanceBetween, type Player, type Position } from "./player.js";
export {
  offerPlayers,
  playerArgument,
  positionSchema,
  recipientsSchema,
  replySchema,
  unknownPlayer,
} from "./players-capability.js";
export type { Refusal, Reply } from "./protocol.js";
export { Allowance } from "./rate.js";
export { refuse } from "./requests.js";

/** The players and channels of a host, as features see them. */
export interface Net {
  /** Opens a channel, named "modyard.<feature>". `joined` runs within this call for players who are here. */
  channel<Shape extends ChannelShape = AnyShape>(
    name: string,
    options?: ChannelOptions<Shape>,
  ): Channel<Shape>;
  player(id: string): Player | undefined;
  /** Everyone, in the order that they joined. */
  players(): Player[];
  /** Makes sure that `beforeSend` runs soon even if the game is paused. Call it when you mark a change. */
  flushSoon(): void;
  /** Passes all that built-in channels send through one function, as JSON values separated by commas. */
  reword(reword: (player: string, channel: string, json: string) => string): void;
  /** Sends a player all of their state again, as when its wording has changed. */
  resend(player: string): void;
}

export function netOf(host: BaseHost): Net {
  return hubOf(host);
}
