import type { Transport } from "./protocol.js";

/** The part of a `MessagePort` that is used. */
interface Port {
  postMessage(message: unknown): void;
  addEventListener(type: "message", listener: (event: object) => void): void;
  start(): void;
  close(): void;
}

/** A link over one end of a `MessageChannel`, as between a page and a host in a worker. Both sides use it. */
export function portTransport(port: Port): Transport {
  if (typeof port?.start !== "function")
    throw new TypeError("portTransport takes one port of a MessageChannel.");
  return {
    listen(listener) {
      port.addEventListener("message", (event) => {
        const { data } = event as { data: unknown };
        if (data === null) listener.closed();
        else listener.message(data);
      });
      port.start();
    },
    send: (text) => port.postMessage(text),
    close() {
      // Not every browser tells a port that the other has closed.
      port.postMessage(null);
      port.close();
    },
  };
}
