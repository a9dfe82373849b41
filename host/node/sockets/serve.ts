import { once } from "node:events";
import { createServer, type IncomingMessage, type Server as HttpServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import type { WebSocket } from "ws";
import { fail } from "../../errors.js";
import { BYTES_PER_CHAR } from "../../kernel/net/connection.js";
import type { Identity } from "../../kernel/net/player.js";
import { hangUp, type Transport } from "../../kernel/net/protocol.js";
import type { Server } from "../../kernel/net/server.js";
import { socketTransport } from "./socket-transport.js";

export interface WebSocketOptions {
  /** Says who is connecting, from a cookie or a token in the address. Undefined refuses them for good. */
  identify(request: IncomingMessage): Identity | undefined | Promise<Identity | undefined>;
  /** A free one by default. */
  port?: number;
  /** The address to listen on; "127.0.0.1" by default, which only this machine can reach. */
  hostname?: string;
  /** An HTTP or HTTPS server of your own to share, in place of `port` and `hostname`. You start and stop it. */
  httpServer?: HttpServer;
  /** The only path that is served; any by default. */
  path?: string;
  /** Origins of pages that may connect, beside those with the host name that they connect to. */
  origins?: readonly string[];
  /** How often a client is pinged; 15 s by default. One from which nothing has come by the next is dropped. */
  heartbeatMs?: number;
  /** Told of what `identify` throws; `console.error` by default. The client tries again. */
  onError?(error: unknown): void;
}

export interface WebSocketService {
  /** Such as "ws://127.0.0.1:8080/". */
  readonly url: string;
  /** Stops listening and ends every link. */
  close(): Promise<void>;
}

const LOOPBACK = new Set(["localhost", "127.0.0.1", "[::1]"]);

/** Browsers let any page open a WebSocket with the player's cookies, so the server has to check. */
function isOriginAllowed(
  { headers: { origin, host } }: IncomingMessage,
  origins: readonly string[],
): boolean {
  if (origin === undefined || origins.includes(origin)) return true;
  if (!URL.canParse(origin) || !URL.canParse(`http://${host}`)) return false;
  const [page, served] = [new URL(origin).hostname, new URL(`http://${host}`).hostname];
  return page === served || (LOOPBACK.has(page) && LOOPBACK.has(served));
}

function turnAway(stream: Duplex, status: string): void {
  stream.on("error", () => stream.destroy());
  stream.end(`HTTP/1.1 ${status}\r\nConnection: close\r\n\r\n`, () => stream.destroy());
}

function urlOf(http: HttpServer, path = "/"): string {
  const { address, port } =
    (http.address() as AddressInfo | null) ?? fail("closed", "The server is not listening.");
  const hostname = address === "::" || address === "0.0.0.0" ? "localhost" : address;
  const scheme = "setSecureContext" in http ? "wss" : "ws";
  return `${scheme}://${hostname.includes(":") ? `[${hostname}]` : hostname}:${port}${path}`;
}

/** Lets clients reach a server by `webSocketTransport`. */
export async function serveWebSockets(server: Server, options: WebSocketOptions): Promise<WebSocketService> {
  if (typeof options?.identify !== "function") {
    fail("bad-option", "serveWebSockets needs identify(request), which says who a connection is.");
  }
  const { httpServer, path, origins = [], heartbeatMs = 15_000, onError = console.error } = options;
  // Loaded here, so that a program that serves nobody does not pay for it.
  const { WebSocketServer } = await import("ws");
  const http = httpServer ?? createServer((_request, response) => response.writeHead(426).end());
  const links = new Map<WebSocket, Transport>();

  async function admit(socket: WebSocket, request: IncomingMessage): Promise<void> {
    const transport = socketTransport(socket, request.socket, heartbeatMs);
    links.set(socket, transport);
    socket.on("close", () => links.delete(socket));
    socket.pause();
    try {
      const identity = await options.identify(request);
      if (socket.readyState !== socket.OPEN) return;
      // A page cannot read the status of a failed handshake, so the refusal travels as a message.
      if (identity) server.accept(transport, identity);
      else hangUp(transport, "not-admitted", "The game did not let you in.");
    } catch (error) {
      hangUp(transport, "host-error", "The host failed to admit you.", true);
      onError(error);
    } finally {
      socket.resume();
    }
  }

  function upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    if (path !== undefined && request.url?.split("?")[0] !== path) {
      if (http.listenerCount("upgrade") === 1) turnAway(stream, "404 Not Found");
    } else if (!isOriginAllowed(request, origins)) turnAway(stream, "403 Forbidden");
    else {
      // Made for each link, since a channel that is opened later may raise the limit.
      const maxPayload = server.maxMessageChars * BYTES_PER_CHAR;
      const handshake = new WebSocketServer({
        noServer: true,
        clientTracking: false,
        autoPong: false,
        maxPayload,
      });
      handshake.handleUpgrade(request, stream, head, (socket) => void admit(socket, request));
    }
  }

  http.on("upgrade", upgrade);
  if (!httpServer) await once(http.listen(options.port ?? 0, options.hostname ?? "127.0.0.1"), "listening");

  return {
    get url() {
      return urlOf(http, path);
    },
    async close() {
      http.off("upgrade", upgrade);
      const ended = [...links.keys()].map(
        (socket) => new Promise((resolve) => socket.once("close", resolve)),
      );
      for (const transport of links.values()) transport.close();
      if (!httpServer) {
        ended.push(new Promise((resolve) => http.close(resolve)));
        http.closeAllConnections();
      }
      await Promise.all(ended);
    },
  };
}
