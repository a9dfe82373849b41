import { fail } from "../../errors.js";
import { netErrors } from "./errors.js";
import type { Limits } from "../../limits.js";
import { type BaseHost, type Kernel, kernelOf } from "../mods/index.js";
import type { Channel, ChannelOptions } from "./channel.js";
import { Connection } from "./connection.js";
import { Inbox } from "./inbox.js";
import { type OpenChannel, Outbox, type Reword } from "./outbox.js";
import type { Identity, Player } from "./player.js";
import { hangUp, type Transport } from "./protocol.js";
import { Seat } from "./seat.js";
import type { AnyShape, ChannelShape } from "./shape.js";

type Ending = keyof typeof netErrors;

const WORTH_RETRYING: readonly Ending[] = ["flooding", "too-slow", "disconnected"];
const CLOSED = "The host has closed.";

/** The players and channels of one host. */
export class Hub {
  readonly seats = new Map<string, Seat>();
  readonly outbox: Outbox = new Outbox(this);
  readonly limits: Limits;
  /** Told after every channel, so that what it sets off finds each feature ready for the player. */
  announce: ((event: "joined" | "left", player: Player) => void) | undefined;
  maxMessageChars: number;

  private readonly kernel: Kernel;
  private readonly startedAtMs = performance.now();
  private aheadMs = 0;
  private sessions = 0;
  private closed = false;

  constructor(private readonly host: BaseHost) {
    this.limits = host.limits;
    this.maxMessageChars = host.limits.requestChars;
    this.kernel = kernelOf(host);
    this.kernel.extend({
      tick: () => this.removeAbsent(),
      afterTick: () => this.outbox.flush(),
      close: () => this.close(),
    });
  }

  channel<Shape extends ChannelShape = AnyShape>(
    name: string,
    options?: ChannelOptions<Shape>,
  ): Channel<Shape> {
    if (this.outbox.channels.has(name)) fail("already-defined", `There is already a channel "${name}".`);
    const channel = this.outbox.open(name, (options ?? {}) as ChannelOptions);
    for (const { maxChars = 0 } of channel.handlers.values()) {
      this.maxMessageChars = Math.max(this.maxMessageChars, maxChars);
    }
    for (const id of this.seats.keys()) channel.state.add(id);
    for (const { player, connection } of [...this.seats.values()]) {
      // The greeting carries the size limit, which this channel may have raised.
      if (connection) connection.owedSnapshot = true;
      channel.options.joined?.(player, channel.api);
    }
    return channel.api as unknown as Channel<Shape>;
  }

  player(id: string): Player | undefined {
    return this.seats.get(id)?.player;
  }

  players(): Player[] {
    return Array.from(this.seats.values(), (seat) => seat.player);
  }

  reword(reword: Reword): void {
    this.outbox.reword = (player, channel, json) =>
      channel.startsWith("modyard.") ? reword(player, channel, json) : json;
  }

  resend(player: string): void {
    const connection = this.seats.get(player)?.connection;
    if (connection) connection.owedSnapshot = true;
  }

  flushSoon(): void {
    this.outbox.flushSoon();
  }

  accept(transport: Transport, identity: Identity): void {
    const id: unknown = (identity as Identity | undefined)?.id;
    if (typeof id !== "string" || !id)
      fail("bad-option", "A player needs an id that is a string, and not empty.");
    const known = this.seats.get(id);
    if (this.closed) return hangUp(transport, "closed", CLOSED, true);
    if (!known && this.seats.size >= this.limits.players) {
      return hangUp(transport, "server-full", "The server is full.");
    }
    const seat = known ?? new Seat(id, this.limits);
    seat.update(known ? { name: identity.name } : identity);
    this.disconnect(seat, "replaced");
    if (known && this.seats.get(id) !== known) return hangUp(transport, "removed", netErrors.removed);
    const connection = new Connection(transport, ++this.sessions, this.limits.unreadChars);
    const inbox = new Inbox(this, seat, connection);
    seat.connection = connection;
    seat.leavesAtMs = this.host.timeMs + this.limits.reconnectMs;
    transport.listen({
      message: (text) => inbox.receive(text),
      closed: () => {
        if (seat.connection === connection) this.disconnect(seat, "disconnected");
      },
    });
    if (!known) this.join(seat);
  }

  /** Ends the link and keeps the seat, for the player to come back to. */
  disconnect(seat: Seat, reason: Ending): void {
    this.detach(seat, reason, netErrors[reason], WORTH_RETRYING.includes(reason));
  }

  dropSlowReader(seat: Seat): void {
    this.disconnect(seat, "too-slow");
  }

  remove(id: string, reason: Ending | "closed", message = "You have left the game."): boolean {
    const seat = this.seats.get(id);
    if (!seat) return false;
    this.seats.delete(id);
    for (const { state } of this.outbox.channels.values()) state.remove(id);
    this.detach(seat, reason, message, reason === "closed");
    this.tellChannels(({ options }) => options.left?.(seat.player));
    this.guard("A handler of players.left", () => this.announce?.("left", seat.player));
    return true;
  }

  /** For rate limits: real time, so that they refill in a pause, but never behind a game that runs faster. */
  clockMs(): number {
    const realMs = performance.now() - this.startedAtMs;
    this.aheadMs = Math.max(this.aheadMs, this.host.timeMs - realMs);
    return realMs + this.aheadMs;
  }

  track(work: Promise<void>): void {
    void this.kernel.track(work);
  }

  guard(what: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      this.report(what, error);
    }
  }

  report(what: string, cause: unknown): void {
    this.kernel.warn({ code: "host-error", message: `${what} failed: ${String(cause)}`, cause });
  }

  private join(seat: Seat): void {
    const { player } = seat;
    const isSeated = (): boolean => this.seats.get(player.id) === seat;
    this.seats.set(player.id, seat);
    for (const { state } of this.outbox.channels.values()) state.add(player.id);
    this.tellChannels(({ options, api }) => isSeated() && options.joined?.(player, api));
    if (isSeated()) this.guard("A handler of players.joined", () => this.announce?.("joined", player));
  }

  private detach(seat: Seat, reason: string, message: string, retry: boolean): void {
    const { connection, player } = seat;
    if (!connection) return;
    seat.connection = undefined;
    seat.leavesAtMs = this.host.timeMs + this.limits.reconnectMs;
    player.connected = false;
    this.guard("A transport", () => hangUp(connection.transport, reason, message, retry));
    if (connection.greeted) this.tellChannels(({ options }) => options.disconnected?.(player));
  }

  private tellChannels(tell: (channel: OpenChannel) => unknown): void {
    for (const channel of [...this.outbox.channels.values()]) {
      this.guard(`Channel ${channel.quotedName}`, () => tell(channel));
    }
  }

  private removeAbsent(): void {
    for (const { player, leavesAtMs } of this.seats.values()) {
      if (leavesAtMs <= this.host.timeMs) this.remove(player.id, "disconnected");
    }
  }

  private close(): void {
    this.closed = true;
    this.outbox.flush();
    for (const id of [...this.seats.keys()]) this.remove(id, "closed", CLOSED);
    // With nobody left, this only clears the timer.
    this.outbox.flush();
  }
}

const hubs = new WeakMap<BaseHost, Hub>();

export function hubOf(host: BaseHost): Hub {
  let hub = hubs.get(host);
  if (!hub) hubs.set(host, (hub = new Hub(host)));
  return hub;
}
