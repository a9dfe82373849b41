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
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- its overloads differ from version to version
  onMessage(type: any, ...rest: any[]): unknown;
  disconnect(): Promise<unknown>;
}

/** The close code of a client that has left for good, after which no version of Colyseus reconnects. */
export const CONSENTED = 4000;

type Method = (client: ColyseusClient, ...rest: unknown[]) => unknown;
type Moment = "onJoin" | "onLeave" | "onDrop" | "onReconnect" | "onDispose";

/** Whether this is 0.17 or later, which has `onDrop` and `onReconnect`, and gives `onLeave` a close code. */
export const hasDropHooks = (room: ColyseusRoom): boolean => "onMessageBytes" in room;

/**
 * Runs `around` in place of one of a room's methods. `own` calls the game's, if it has one, with the client and what
 * it is given, or else with what Colyseus gave.
 */
export function wrap(
  room: ColyseusRoom,
  name: Moment,
  around: (own: (...rest: unknown[]) => unknown, client: ColyseusClient) => Promise<void>,
): void {
  const methods = room as Partial<Record<Moment, Method>>;
  const own = methods[name];
  methods[name] = (client, ...rest) =>
    around((...given) => own?.call(room, client, ...(given.length > 0 ? given : rest)), client);
}
