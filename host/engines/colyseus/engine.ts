/** The parts of Colyseus that are used. They are alike from 0.16 to 0.18, so nothing of it is imported. */

/** A `Client` of `@colyseus/core`. */
export interface ColyseusClient {
  readonly sessionId: string;
  /** What the room's `onAuth` gave. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in Colyseus, since its shape is the game's
  readonly auth?: any;
  readonly ref: object;
  send(type: string, message: string): void;
  leave(code?: number): void;
}

/** A `Room` of `@colyseus/core`. */
export interface ColyseusRoom {
  readonly roomId: string;
  readonly clients: Iterable<{ readonly sessionId: string }>;
  readonly presence: {
    publish(topic: string, data: unknown): unknown;
    subscribe(topic: string, callback: (data: unknown) => void): unknown;
    unsubscribe(topic: string, callback: (data: unknown) => void): unknown;
  };
  onMessage(type: string, callback: (client: never, message: unknown) => void): unknown;
  disconnect(): Promise<unknown>;
}

/** The close code of a client that has left for good, after which no version of Colyseus reconnects. */
export const CONSENTED = 4000;

type Method = (client: ColyseusClient, ...rest: unknown[]) => unknown;
type Moment = "onJoin" | "onLeave" | "onDrop" | "onDispose";

/** Runs `around` in place of one of a room's methods, with a function that calls the game's own, if it has one. */
export function wrap(
  room: ColyseusRoom,
  name: Moment,
  around: (own: () => unknown, client: ColyseusClient) => Promise<void>,
): void {
  const methods = room as Partial<Record<Moment, Method>>;
  const own = methods[name];
  methods[name] = (...args) => around(() => own?.apply(room, args), args[0]);
}
