import type * as z from "zod";
import type { Player } from "./player.js";
import type { AnyShape, ChannelShape, EventName, PayloadOf, ReplyOf, StateKey } from "./shape.js";

type Answer<Request> = ReplyOf<Request> | ({ ok: true } extends ReplyOf<Request> ? void : never);

/** How the host serves one kind of request. */
export interface RequestHandler<Request> {
  /** A payload that does not match is refused with `bad-request`. Leave it out where there is no payload. */
  payload?: z.ZodType<PayloadOf<Request>>;
  /** For each player; `requestsPerSecond` by default. Beyond it the reply is `rate-limited`. */
  perSecond?: number;
  /** How many may come at once; two seconds' worth by default. */
  burst?: number;
  /** The size of the request as JSON; `requestChars` by default. */
  maxChars?: number;
  /**
   * Checks that this player may, and acts. Returning nothing replies `{ ok: true }`. Throwing replies
   * `host-error` and raises a warning on the host.
   */
  handle(player: Player, payload: PayloadOf<Request>): Answer<Request> | Promise<Answer<Request>>;
}

export interface ChannelOptions<Shape extends ChannelShape = AnyShape> {
  requests?: { [Name in keyof Shape["requests"]]: RequestHandler<Shape["requests"][Name]> };
  /** Give the player their state here. It also runs for those who joined before the channel was made. */
  joined?(player: Player, channel: Channel<Shape>): void;
  /** The player's connection broke or was replaced. Their state is kept, since they may be back. */
  disconnected?(player: Player): void;
  /** The player is gone, and so is their state. */
  left?(player: Player): void;
  /** Runs before anything is sent: the place to `set` what you have only marked as changed. Keep it cheap. */
  beforeSend?(): void;
}

/** One player's id, or several. Ids of players who have not joined are passed over. */
export type Recipients = string | Iterable<string>;

/** The host's end of a channel. Values are copied as JSON when they are given. */
export interface Channel<Shape extends ChannelShape = AnyShape> {
  /** Sets a key for these players alone; `undefined` deletes it. A value that is unchanged is not sent again. */
  set<Key extends StateKey<Shape>>(to: Recipients, key: Key, value: Shape["state"][Key] | undefined): void;
  /** Sets a key for everyone, now and to come; `undefined` deletes it. A player's own key hides a shared one. */
  share<Key extends StateKey<Shape>>(key: Key, value: Shape["state"][Key] | undefined): void;
  /** Sends a one-off event. Whoever is not connected misses it. */
  emit<Name extends EventName<Shape>>(to: Recipients, name: Name, payload: Shape["events"][Name]): void;
  /** Sends a one-off event to everyone. */
  broadcast<Name extends EventName<Shape>>(name: Name, payload: Shape["events"][Name]): void;
  /** A copy of all that the player is shown: what their client holds once it has caught up. */
  view(player: string): Map<StateKey<Shape>, Shape["state"][StateKey<Shape>]>;
}
