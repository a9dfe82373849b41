import type { Transport } from "./protocol.js";

/** The part of the standard WebSocket that is used. The `ws` package has it too. */
interface Socket {
  readonly readyState: number;
  send(text: string): void;
  close(): void;
  addEventListener(type: "open" | "close" | "error", listener: () => void): void;
  addEventListener(type: "message", listener: (event: { data: unknown }) => void): void;
}

export interface WebSocketTransportOptions {
  /** The global one by default. Node 20 has none: pass that of the `ws` package. */
  WebSocket?: new (url: string) => Socket;
}

const CONNECTING = 0;
const OPEN = 1;

/** A client's link to `serveWebSockets`, which reconnects. A function gives the address anew for each attempt. */
export function webSocketTransport(
  url: string | URL | (() => string | URL),
  options: WebSocketTransportOptions = {},
): Transport {
  const SocketClass: WebSocketTransportOptions["WebSocket"] = options.WebSocket ?? globalThis.WebSocket;
  if (!SocketClass) {
    throw new TypeError('There is no global WebSocket here. Pass { WebSocket } from the "ws" package.');
  }
  let listener: Parameters<Transport["listen"]>[0] | undefined;
  let current: Socket | undefined;
  let unsent: string[] = [];

  const open = (): void => {
    const previous = current;
    const socket = new SocketClass(String(typeof url === "function" ? url() : url));
    current = socket;
    unsent = [];
    previous?.close();
    socket.addEventListener("open", () => {
      if (socket === current) for (const text of unsent.splice(0)) socket.send(text);
    });
    socket.addEventListener("message", ({ data }) => socket === current && listener?.message(data));
    socket.addEventListener("close", () => socket === current && listener?.closed());
    // Some implementations follow a failed attempt with no close event.
    socket.addEventListener("error", () => socket === current && listener?.closed());
  };

  return {
    listen(given) {
      listener = given;
      open();
    },
    send(text) {
      if (current?.readyState === OPEN) current.send(text);
      else if (current?.readyState === CONNECTING) unsent.push(text);
    },
    close: () => current?.close(),
    reconnect: open,
  };
}
