import type { Reply } from "./protocol.js";

/**
 * What a channel carries, as a type that the host and the client share. Everything travels as JSON.
 *
 *     interface Doors {
 *       state: { alarm: boolean; [key: `door:${string}`]: { open: boolean } };
 *       events: { knocked: { door: string } };
 *       requests: { open(payload: { door: string }): Reply<{ creaked: boolean }> };
 *     }
 */
export interface ChannelShape {
  state?: object;
  events?: object;
  requests?: object;
}

/** The shape of a channel that was given none. */
export interface AnyShape {
  state: Record<string, unknown>;
  events: Record<string, unknown>;
  requests: Record<string, (payload: unknown) => Reply<Record<string, unknown>>>;
}

export type StateKey<Shape extends ChannelShape> = keyof Shape["state"] & string;
export type EventName<Shape extends ChannelShape> = keyof Shape["events"] & string;
export type RequestName<Shape extends ChannelShape> = keyof Shape["requests"] & string;

export type PayloadOf<Request> = Request extends (payload: infer Payload) => unknown ? Payload : never;
export type ArgumentsOf<Request> = Request extends (...args: infer Args) => unknown
  ? unknown extends Args[0]
    ? [payload?: unknown]
    : Args
  : never;
export type ReplyOf<Request> = Request extends (payload: never) => infer Result ? Result : never;
