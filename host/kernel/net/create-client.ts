import { type ClientChannel, Replica } from "./client-channel.js";
import { parseHostMessage } from "./host-message.js";
import { Listeners } from "./listeners.js";
import {
  type ClientMessage,
  type Greeting,
  type News,
  PROTOCOL_VERSION,
  type Refusal,
  type Reply,
  type Transport,
} from "./protocol.js";
import { Pulse } from "./pulse.js";
import type { AnyShape, ChannelShape } from "./shape.js";

/** A player's side of the game: it holds what the host shows that player, and sends requests. */
export interface Client {
  /** While `reconnecting`, state stays as it was and requests are refused with `disconnected`. */
  readonly status: "connecting" | "connected" | "reconnecting" | "closed";
  /** Who the host took this client for, once it has connected. */
  readonly player: { readonly id: string; readonly name: string } | undefined;
  /** Why the client is reconnecting or closed. */
  readonly problem: Refusal | undefined;
  /** Settles with the first snapshot, or with why there will be none. Requests made while `connecting` wait. */
  readonly ready: Promise<Reply>;
  /** Called when `status` changes. Gives the function that stops listening. */
  subscribe(listener: () => void): () => void;
  /** The same object for the same name. It is empty for as long as the host has no such channel. */
  channel<Shape extends ChannelShape = AnyShape>(name: string): ClientChannel<Shape>;
  /** Leaves the game. */
  close(): void;
}

export interface ClientOptions {
  /** How long the host may be silent, although asked, before the link counts as broken: 25,000 by default. */
  timeoutMs?: number;
}

const FIRST_RETRY_MS = 200;
const LONGEST_RETRY_MS = 5_000;
/** A link that broke sooner than this does not reset the wait between attempts. */
const STABLE_MS = 5_000;

const DISCONNECTED: Refusal = {
  ok: false,
  reason: "disconnected",
  message: "There is no connection to the host.",
};
const SILENT: Refusal = { ...DISCONNECTED, message: "The host does not answer." };
const TOO_LARGE: Refusal = { ok: false, reason: "too-large", message: "This is more than the host accepts." };

class Session implements Client {
  status: Client["status"] = "connecting";
  problem: Refusal | undefined;
  readonly ready: Promise<Reply>;

  private settleReady!: (reply: Reply) => void;
  private greeting: Greeting | undefined;
  private readonly replicas = new Map<string, Replica>();
  private readonly listeners = new Listeners();
  private readonly awaited = new Map<number, (reply: Reply) => void>();
  private early: (() => void)[] = [];
  private lastId = 0;
  private attempts = 0;
  private connectedAtMs = Infinity;
  private retry: ReturnType<typeof setTimeout> | undefined;

  private parts = "";
  private readonly pulse: Pulse;

  constructor(
    private readonly transport: Transport,
    timeoutMs: number,
  ) {
    this.pulse = new Pulse(
      transport.local ? Infinity : timeoutMs,
      // Every host answers a request that it does not know.
      () => this.status === "connected" && this.ask("modyard.link", "ping", undefined, () => undefined),
      () => this.lose(SILENT, true),
    );
    this.ready = new Promise((settle) => (this.settleReady = settle));
    transport.listen({ message: (text) => this.receive(text), closed: () => this.lose(DISCONNECTED, true) });
    this.greet();
  }

  get player(): Client["player"] {
    return this.greeting?.player;
  }

  subscribe(listener: () => void): () => void {
    return this.listeners.add(listener);
  }

  channel<Shape extends ChannelShape>(name: string): ClientChannel<Shape> {
    return this.replica(name) as unknown as ClientChannel<Shape>;
  }

  close(): void {
    if (this.status === "closed") return;
    this.post({ type: "bye" });
    this.lose({ ok: false, reason: "closed", message: "You have left the game." }, false);
  }

  private replica(channel: string): Replica {
    let replica = this.replicas.get(channel);
    if (!replica) {
      replica = new Replica((name, payload, settle) => this.ask(channel, name, payload, settle));
      this.replicas.set(channel, replica);
    }
    return replica;
  }

  private greet(): void {
    this.parts = "";
    this.pulse.start();
    this.post({ type: "hello", version: PROTOCOL_VERSION, ...(!this.transport.local && { parts: true }) });
  }

  private post(message: ClientMessage): void {
    this.transport.send(JSON.stringify(message));
  }

  private ask(channel: string, name: string, payload: unknown, settle?: (reply: Reply) => void): void {
    if (this.status === "connecting")
      return void this.early.push(() => this.ask(channel, name, payload, settle));
    if (this.status !== "connected" || !this.greeting) return settle?.(DISCONNECTED);
    const { session, maxChars } = this.greeting;
    const id = ++this.lastId;
    const message: ClientMessage = { type: "request", session, id, channel, name, payload };
    if (!settle) message.quiet = true;
    let text: string;
    try {
      text = JSON.stringify(message);
    } catch (error) {
      return settle?.({ ok: false, reason: "bad-request", message: String(error) });
    }
    if (text.length > maxChars) return settle?.(TOO_LARGE);
    if (settle) this.awaited.set(id, settle);
    this.transport.send(text);
  }

  private receive(text: unknown): void {
    // What still arrives on a link that was given up is of no use.
    if (this.status === "closed" || this.retry !== undefined) return;
    this.pulse.heard();
    const message = parseHostMessage(text);
    if (message?.type === "part") {
      const soFar = this.parts + message.text;
      this.parts = message.last ? "" : soFar;
      if (message.last) this.receive(soFar);
    } else if (message?.type === "close") {
      this.lose({ ok: false, reason: message.reason, message: message.message }, message.retry);
    } else if (message?.type === "snapshot") {
      const { version, session, player, maxChars } = message;
      this.greeting = { version, session, player, maxChars };
      this.read(message, true);
    } else if (message && this.status === "connected") this.read(message, false);
  }

  /** Every channel takes its changes before any listener runs, so that none sees half a tick. */
  private read({ state = [], events = [], replies = [], mark }: News, whole: boolean): void {
    if (mark !== undefined) this.post({ type: "read", mark });
    const byReplica = new Map(state.map(([name, changes]) => [this.replica(name), changes]));
    const changed = whole
      ? [...this.replicas.values()].map(
          (replica) => [replica, replica.replace(byReplica.get(replica) ?? [])] as const,
        )
      : [...byReplica].map(([replica, changes]) => [replica, replica.apply(changes)] as const);
    if (this.status !== "connected") {
      this.connectedAtMs = performance.now();
      this.enter("connected", undefined);
    }
    for (const [replica, keys] of changed) if (keys.size > 0) replica.changes.notify(keys);
    for (const [channel, name, payload] of events) this.replica(channel).events.notify(name, payload);
    for (const [id, reply] of replies) {
      this.awaited.get(id)?.(reply);
      this.awaited.delete(id);
    }
  }

  private lose(problem: Refusal, mayRetry: boolean): void {
    if (this.status === "closed" || (mayRetry && this.retry !== undefined)) return;
    clearTimeout(this.retry);
    this.pulse.stop();
    for (const settle of this.awaited.values()) settle(DISCONNECTED);
    this.awaited.clear();
    if (mayRetry && this.transport.reconnect) {
      this.retry = setTimeout(() => this.reconnect(), this.nextWaitMs());
      return this.enter("reconnecting", problem);
    }
    this.enter("closed", problem);
    this.transport.close();
  }

  /** Spread at random, so that a restarted host is not met by every client at once. */
  private nextWaitMs(): number {
    if (performance.now() - this.connectedAtMs > STABLE_MS) this.attempts = 0;
    this.connectedAtMs = Infinity;
    return Math.min(FIRST_RETRY_MS * 2 ** this.attempts++, LONGEST_RETRY_MS) * (0.5 + Math.random() / 2);
  }

  private reconnect(): void {
    this.retry = undefined;
    this.transport.reconnect?.();
    this.greet();
  }

  private enter(status: Client["status"], problem: Refusal | undefined): void {
    this.status = status;
    this.problem = problem;
    if (status !== "reconnecting") this.settleReady(problem ?? { ok: true });
    for (const ask of this.early.splice(0)) ask();
    this.listeners.notify();
  }
}

/** Connects to a host over `server.connect(...)`, `webSocketTransport(url)` or a transport of your own. */
export function createClient(transport: Transport, options: ClientOptions = {}): Client {
  const { timeoutMs = 25_000 } = options;
  if (!(timeoutMs > 0)) throw new TypeError("timeoutMs is a number of milliseconds above 0, or Infinity.");
  return new Session(transport, timeoutMs);
}
