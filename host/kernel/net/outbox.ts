import type { Channel, ChannelOptions, Recipients } from "./channel.js";
import { ChannelState, encodeEntry } from "./channel-state.js";
import { type Greeting, PROTOCOL_VERSION } from "./protocol.js";
import type { AnyHandler } from "./requests.js";
import type { Seat } from "./seat.js";

/** How long changes wait for a tick before they go without one, as when the game is paused. */
const IDLE_FLUSH_MS = 50;

export interface OpenChannel {
  readonly name: string;
  readonly quotedName: string;
  readonly options: ChannelOptions;
  readonly handlers: ReadonlyMap<string, AnyHandler>;
  readonly state: ChannelState;
  readonly api: Channel;
}

interface Owner {
  readonly seats: ReadonlyMap<string, Seat>;
  readonly maxMessageChars: number;
  /** Runs a feature's or the game's code, and reports what it throws. */
  guard(what: string, work: () => void): void;
  dropSlowReader(seat: Seat): void;
}

export type Reword = (player: string, channel: string, json: string) => string;

const idsOf = (to: Recipients): Iterable<string> => (typeof to === "string" ? [to] : to);

/** Holds the channels, and turns what changed in them into one message for each player. */
export class Outbox {
  readonly channels = new Map<string, OpenChannel>();
  reword: Reword = (_player, _channel, json) => json;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private preparing = false;

  constructor(private readonly owner: Owner) {}

  open(name: string, options: ChannelOptions): OpenChannel {
    const { seats } = this.owner;
    const state = new ChannelState();
    const api: Channel = {
      set: (to, key, value) => {
        const entry = encodeEntry(key, value);
        for (const id of idsOf(to)) if (state.set(id, key, entry)) this.flushSoon();
      },
      share: (key, value) => {
        if (state.share(key, encodeEntry(key, value))) this.flushSoon();
      },
      emit: (to, event, payload) => {
        const text = JSON.stringify([name, event, payload]);
        for (const id of idsOf(to)) {
          const connection = seats.get(id)?.connection;
          if (connection?.greeted) connection.queueEvent(this.reword(id, name, text));
        }
        this.flushSoon();
      },
      broadcast: (event, payload) => api.emit(seats.keys(), event, payload),
      view: (player) => {
        this.prepare();
        return new Map(
          JSON.parse(`[${this.reword(player, name, state.everything(player))}]`) as [string, unknown][],
        );
      },
    };
    const handlers = new Map(Object.entries(options.requests ?? {})) as Map<string, AnyHandler>;
    const channel = { name, quotedName: JSON.stringify(name), options, handlers, state, api };
    this.channels.set(name, channel);
    return channel;
  }

  flushSoon(): void {
    if (this.owner.seats.size > 0) this.timer ??= setTimeout(() => this.flush(), IDLE_FLUSH_MS);
  }

  flush(): void {
    if (this.owner.seats.size > 0) this.prepare();
    clearTimeout(this.timer);
    this.timer = undefined;
    const overflowing = [...this.owner.seats.values()].filter((seat) => !this.send(seat));
    for (const { state } of this.channels.values()) state.endRound();
    // Dropping runs features' code, which may change state, so it waits until the round is over.
    for (const seat of overflowing) this.owner.dropSlowReader(seat);
  }

  /** Brings one player up to date, so that a reply never arrives before the changes that it caused. */
  flushTo(seat: Seat): void {
    this.prepare();
    if (!this.send(seat)) this.owner.dropSlowReader(seat);
  }

  private prepare(): void {
    if (this.preparing) return;
    this.preparing = true;
    for (const { options, quotedName } of this.channels.values()) {
      if (options.beforeSend) this.owner.guard(`Channel ${quotedName}`, () => options.beforeSend?.());
    }
    this.preparing = false;
  }

  /** False if the client is too far behind to be kept. */
  private send(seat: Seat): boolean {
    const { connection, player } = seat;
    const held = connection?.greeted && connection.congested;
    if (held) connection.owedSnapshot = true;
    else if (connection?.greeted) {
      const whole = connection.owedSnapshot;
      const state = this.stateFor(player.id, whole);
      const greeting = whole ? this.greeting(seat, connection.session) : undefined;
      connection.owedSnapshot = false;
      this.owner.guard("A transport", () => connection.send(state, greeting));
    }
    for (const { state } of this.channels.values()) state.markSent(player.id);
    return !(held && connection.overflowing);
  }

  private stateFor(player: string, whole: boolean): string {
    let text = "";
    for (const { state, name, quotedName } of this.channels.values()) {
      const entries = whole ? state.everything(player) : state.changes(player);
      if (entries) text += `${text && ","}[${quotedName},[${this.reword(player, name, entries)}]]`;
    }
    return text;
  }

  private greeting({ player: { id, name } }: Seat, session: number): string {
    const maxChars = this.owner.maxMessageChars;
    return JSON.stringify({
      version: PROTOCOL_VERSION,
      session,
      player: { id, name },
      maxChars,
    } satisfies Greeting);
  }
}
