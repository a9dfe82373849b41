import type { Duplex } from "node:stream";
import type { WebSocket } from "ws";
import type { Transport } from "../../kernel/net/protocol.js";

/** How long a client has to take the last message and agree to close. */
const CLOSE_MS = 1_000;

/** A ping follows each so many bytes, so that a client answers as it reads, however much is still on its way. */
const PING_BYTES = 16_384;
/** How long a client that is sending, as in a slow upload, goes without hearing from the host. */
const QUIET_MS = 5_000;
const NO_NEWS = '{"type":"update"}';

/** Wraps a socket, and ends it once no byte has come from the client from one heartbeat to the next. */
export function socketTransport(socket: WebSocket, stream: Duplex, heartbeatMs: number): Transport {
  let heard = true;
  let unpingedBytes = 0;
  let sentAtMs = Infinity;
  let deadline: NodeJS.Timeout | undefined;
  const heartbeat = setInterval(() => {
    if (!heard) return socket.terminate();
    heard = false;
    socket.ping();
  }, heartbeatMs).unref();

  /** Pings may stand between the fragments of a message, and every WebSocket puts those together. */
  function send(text: string): void {
    if (socket.readyState !== socket.OPEN) return;
    sentAtMs = performance.now();
    const bytes = Buffer.from(text);
    for (let at = 0; at < bytes.length; at += PING_BYTES) {
      const fragment = bytes.subarray(at, at + PING_BYTES);
      socket.send(fragment, { binary: false, fin: at + PING_BYTES >= bytes.length });
      if ((unpingedBytes += fragment.length) < PING_BYTES) continue;
      unpingedBytes = 0;
      socket.ping();
    }
  }

  stream.on("data", () => {
    heard = true;
    if (performance.now() - sentAtMs > QUIET_MS && socket.bufferedAmount === 0) send(NO_NEWS);
  });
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
    send,
    close() {
      if (socket.readyState === socket.CLOSED) return;
      socket.close();
      deadline ??= setTimeout(() => socket.terminate(), CLOSE_MS).unref();
    },
  };
}
