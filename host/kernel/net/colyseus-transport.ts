import { MESSAGE_TYPE, OPENING, piecesOf } from "./colyseus-pieces.js";
import type { HostMessage, Transport } from "./protocol.js";

/** The part that is used of a `Room` of `colyseus.js` or `@colyseus/sdk`. */
interface JoinedRoom {
  readonly reconnectionToken: string;
  send(type: string, message: string): void;
  onMessage(type: string, callback: (message: unknown) => void): unknown;
  onLeave(callback: (code: number) => void): unknown;
  /** These two are there from 0.17 on, where a room reconnects by itself. */
  onDrop?(callback: () => void): unknown;
  onReconnect?(callback: () => void): unknown;
}

export interface ColyseusTransportOptions {
  /** Joins the room again after a broken connection, which 0.16 leaves to the game: `(token) => sdk.reconnect(token)`. */
  reconnect?(token: string): Promise<JoinedRoom>;
}

/** WebSocket's close codes for a connection that broke. */
const BROKEN = [1001, 1005, 1006];
/** The matchmaker's codes for a room or a seat that is gone: in 0.16, and later. */
const GONE = [4212, 4214, 522, 524];

const LEFT: HostMessage = {
  type: "close",
  reason: "closed",
  message: "You have left the room.",
  retry: false,
};

/** A client's link to the host of a Colyseus room, on the connection that the game has to that room. */
export function colyseusTransport(joined: JoinedRoom, options: ColyseusTransportOptions = {}): Transport {
  if (typeof joined?.onMessage !== "function") {
    throw new TypeError("colyseusTransport takes the room that joining gives. Is an `await` missing?");
  }
  let listener: Parameters<Transport["listen"]>[0] | undefined;
  let room = joined;
  /** While `dropped` Colyseus is reconnecting, and when `broken` that is for `options.reconnect` to do. */
  let state: "open" | "dropped" | "broken" | "over" = "open";
  let opens = true;
  /** The first message of a link that waits for the connection. */
  let opening: string | undefined;

  function resume(): void {
    state = "open";
    if (opening !== undefined) room.send(MESSAGE_TYPE, OPENING + opening);
    opening = undefined;
  }

  function lose(next: typeof state): void {
    if (state !== "over") state = next;
    if (state === "over") listener?.message(JSON.stringify(LEFT));
    else listener?.closed();
  }

  function watch(): void {
    room.onMessage(MESSAGE_TYPE, (text) => listener?.message(text));
    room.onLeave((code) => lose(options.reconnect && BROKEN.includes(code) ? "broken" : "over"));
    room.onDrop?.(() => lose("dropped"));
    room.onReconnect?.(() => state === "dropped" && resume());
  }

  async function rejoin(): Promise<void> {
    state = "dropped";
    try {
      room = await options.reconnect!(room.reconnectionToken);
    } catch (error) {
      return lose(GONE.includes((error as { code: number } | undefined)?.code ?? 0) ? "over" : "broken");
    }
    watch();
    if (state === "dropped") resume();
  }

  return {
    listen(given) {
      listener = given;
      watch();
    },
    send(text) {
      if (opens) {
        [opens, opening] = [false, text];
        if (state === "open") resume();
      } else if (state === "open") for (const piece of piecesOf(text)) room.send(MESSAGE_TYPE, piece);
    },
    close: () => void (state = "over"),
    reconnect() {
      opens = true;
      if (state === "broken") void rejoin();
      // The client does not listen while it waits to try again.
      else if (state === "over") queueMicrotask(() => lose("over"));
    },
  };
}
