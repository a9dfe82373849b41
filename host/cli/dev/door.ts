import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import { fail } from "../../errors.js";
import { DEV_PROTOCOL } from "../../features/dev-link/protocol.js";
import { printable, quote } from "../../kernel/text/index.js";
import { paint, print } from "../output.js";

const MAX_MESSAGE_BYTES = 4 * 2 ** 20;
/** So that a page which keeps knocking under new names cannot fill the terminal. */
const MAX_REFUSALS_SHOWN = 20;

/** Lets the pages that the modder has allowed connect, on loopback. Any page in their browser can try. */
export class Door {
  private readonly allowed = new Set<string>();
  private readonly refused = new Set<string>();
  private readonly http = createServer((_request, response) => response.writeHead(426).end());
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });

  constructor(admit: (socket: WebSocket, origin: string) => void) {
    this.http.on("upgrade", (request, stream, head) => {
      // A browser sets the origin, and no script can change it.
      const { origin = "", "sec-websocket-protocol": protocol } = request.headers;
      if (this.allowed.has(origin) && protocol === DEV_PROTOCOL)
        return this.sockets.handleUpgrade(request, stream, head, (socket) => admit(socket, origin));
      stream.on("error", () => stream.destroy());
      stream.end("HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n", () => stream.destroy());
      if (protocol?.startsWith("modyard-dev")) this.explain(origin);
    });
  }

  /** Takes any address of the page, and gives its origin. */
  allow(address: string): string {
    const written = address.includes("://") ? address : `http://${address}`;
    const url = URL.canParse(written) ? new URL(written) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || /[*]|^null$/.test(url.host))
      fail("bad-option", `${quote(address)} is not a page's address, such as http://localhost:5173.`);
    this.allowed.add(url.origin);
    this.refused.delete(url.origin);
    return url.origin;
  }

  /** Gives the port. */
  async open(port: number): Promise<number> {
    await once(this.http.listen(port, "127.0.0.1"), "listening").catch((error: NodeJS.ErrnoException) =>
      fail("bad-option", `Port ${port} cannot be used (${error.code}). Choose another with --port.`),
    );
    return (this.http.address() as AddressInfo).port;
  }

  close(): void {
    for (const socket of this.sockets.clients) socket.terminate();
    this.http.close();
    this.http.closeAllConnections();
  }

  private explain(origin: string): void {
    if (this.refused.has(origin) || this.refused.size >= MAX_REFUSALS_SHOWN) return;
    this.refused.add(origin);
    const page = printable(origin.slice(0, 200));
    const why = this.allowed.has(origin)
      ? `${page} has another version of Modyard. Use the game's version of the command.`
      : /^https?:/.test(origin)
        ? `${page} asks to connect, and would get your mod's files. If that is the game, type: allow ${page}`
        : "Refused a page that has no http or https address.";
    print(paint("yellow", why));
  }
}
