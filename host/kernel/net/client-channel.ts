import { Listeners } from "./listeners.js";
import type { Change, Refusal, Reply } from "./protocol.js";
import type {
  AnyShape,
  ArgumentsOf,
  ChannelShape,
  EventName,
  ReplyOf,
  RequestName,
  StateKey,
} from "./shape.js";

/** The client's end of a channel. Functions that listen give the function that stops listening. */
export interface ClientChannel<Shape extends ChannelShape = AnyShape> {
  /** All that this player is shown. A value is replaced when it changes, never altered. */
  readonly state: ReadonlyMap<StateKey<Shape>, Shape["state"][StateKey<Shape>]>;
  get<Key extends StateKey<Shape>>(key: Key): Shape["state"][Key] | undefined;
  /** Called once for each message that changes the state, with the keys that were set or deleted. */
  subscribe(listener: (keys: ReadonlySet<StateKey<Shape>>) => void): () => void;
  on<Name extends EventName<Shape>>(
    name: Name,
    listener: (payload: Shape["events"][Name]) => void,
  ): () => void;
  /** Asks the host. By the time of the reply, `state` shows what the request changed. It never rejects. */
  request<Name extends RequestName<Shape>>(
    name: Name,
    ...payload: ArgumentsOf<Shape["requests"][Name]>
  ): Promise<ReplyOf<Shape["requests"][Name]> | Refusal>;
  /** A request whose reply is not wanted, for what is sent many times a second. */
  send<Name extends RequestName<Shape>>(name: Name, ...payload: ArgumentsOf<Shape["requests"][Name]>): void;
}

export type Ask = (name: string, payload: unknown, settle?: (reply: Reply) => void) => void;

/** A client's copy of one channel. */
export class Replica implements ClientChannel {
  readonly state = new Map<string, unknown>();
  readonly changes = new Listeners<[ReadonlySet<string>]>();
  readonly events = new Listeners<[name: string, payload: unknown]>();

  constructor(private readonly ask: Ask) {}

  get(key: string): unknown {
    return this.state.get(key);
  }

  subscribe(listener: (keys: ReadonlySet<string>) => void): () => void {
    return this.changes.add(listener);
  }

  on(name: string, listener: (payload: unknown) => void): () => void {
    return this.events.add((event, payload) => event === name && listener(payload));
  }

  request(name: string, payload?: unknown): Promise<Reply<Record<string, unknown>>> {
    return new Promise((settle) => this.ask(name, payload, settle));
  }

  send(name: string, payload?: unknown): void {
    this.ask(name, payload);
  }

  /** Gives the keys that changed. */
  apply(changes: readonly Change[]): Set<string> {
    const keys = new Set<string>();
    for (const [key, value] of changes) {
      if (value !== undefined) this.state.set(key, value);
      else if (!this.state.delete(key)) continue;
      keys.add(key);
    }
    return keys;
  }

  /** Takes a snapshot as the changes that lead to it, so that what stayed the same is not drawn again. */
  replace(entries: readonly Change[]): Set<string> {
    const kept = new Set(entries.map(([key]) => key));
    const gone = [...this.state.keys()].filter((key) => !kept.has(key)).map((key): Change => [key]);
    const fresh = entries.filter(
      ([key, value]) => JSON.stringify(this.state.get(key)) !== JSON.stringify(value),
    );
    return this.apply([...gone, ...fresh]);
  }
}
