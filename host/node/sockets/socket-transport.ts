import type { WebSocket } from "ws";
import type { Transport } from "../../kernel/net/protocol.js";

/** How long a client has to take the last message and agree to close. */
const CLOSE_MS = 1_000;

/** Wraps a socket, and ends it once the client has been silent from one heartbeat to the next. */
export function socketTransport(socket: WebSocket, heartbeatMs: number): Transport {
  let heard = true;
  let deadline: NodeJS.Timeout | undefined;
  const heartbeat = setInterval(() => {
    if (!heard) return socket.terminate();
    heard = false;
    socket.ping();
  }, heartbeatMs).unref();

  socket.on("pong", () => (heard = true));
  // Answering by hand, and only when nothing is waiting, keeps pings from a client that never reads from piling up.
  socket.on("ping", (data) => socket.bufferedAmount === 0 && socket.pong(data));
  // An error is a frame that is too large or malformed, and ws follows it by closing.
  socket.on("error", () => undefined);
  socket.on("close", () => {
    clearInterval(heartbeat);
    clearTimeout(deadline);
  });

  return {
    get bufferedBytes() {
      return socket.bufferedAmount;
    },
    listen(listener) {
      socket.on("message", (data, isBinary) => listener.message(isBinary ? undefined : data.toString()));
      socket.on("close", () => listener.closed());
    },
    send(text) {
      if (socket.readyState === socket.OPEN) socket.send(text);
    },
    close() {
      if (socket.readyState === socket.CLOSED) return;
      socket.close();
      deadline ??= setTimeout(() => socket.terminate(), CLOSE_MS).unref();
    },
  };
}
