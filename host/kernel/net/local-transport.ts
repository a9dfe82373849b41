import type { Transport } from "./protocol.js";

type Listener = Parameters<Transport["listen"]>[0];

const CLOSE = Symbol("close");

/** One direction of the link. It delivers in a microtask, so that neither side runs inside the other's call. */
class Pipe {
  private queue: (string | typeof CLOSE)[] = [];
  private listener: Listener | undefined;
  private closed = false;

  listen(listener: Listener): void {
    this.listener = listener;
    queueMicrotask(() => this.deliver());
  }

  push(item: string | typeof CLOSE): void {
    if (this.closed) return;
    this.closed = item === CLOSE;
    if (this.queue.push(item) === 1) queueMicrotask(() => this.deliver());
  }

  private deliver(): void {
    const { listener, queue } = this;
    if (!listener) return;
    this.queue = [];
    for (const item of queue) {
      if (item === CLOSE) listener.closed();
      else listener.message(item);
    }
  }
}

function end(incoming: Pipe, outgoing: Pipe): Transport {
  return {
    local: true,
    listen: (listener) => incoming.listen(listener),
    send: (text) => outgoing.push(text),
    close() {
      outgoing.push(CLOSE);
      incoming.push(CLOSE);
    },
  };
}

/** The two ends of a link within one process. */
export function localTransports(): [Transport, Transport] {
  const [up, down] = [new Pipe(), new Pipe()];
  return [end(up, down), end(down, up)];
}
