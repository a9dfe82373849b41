import type { Limits } from "../../limits.js";
import type { Connection } from "./connection.js";
import type { Outbox } from "./outbox.js";
import { PROTOCOL_VERSION, type Reply, type RequestMessage } from "./protocol.js";
import { admit, parseClientMessage, refuse } from "./requests.js";
import type { Seat } from "./seat.js";

/** A snapshot is dear, so asking for one counts as a message of this length. */
const GREETING_CHARS = 200_000;
const HOST_ERROR = refuse("host-error", "The host failed to serve this request.");

interface Owner {
  readonly limits: Limits;
  readonly maxMessageChars: number;
  readonly outbox: Outbox;
  clockMs(): number;
  disconnect(seat: Seat, reason: "flooding" | "wrong-version"): void;
  remove(id: string, reason: "disconnected"): void;
  report(what: string, cause: unknown): void;
  track(work: Promise<void>): void;
}

/** Reads what one connection sends. What is malformed, stale or repeated is ignored. */
export class Inbox {
  constructor(
    private readonly hub: Owner,
    private readonly seat: Seat,
    private readonly connection: Connection,
  ) {}

  receive(text: unknown): void {
    const { hub, seat, connection } = this;
    if (seat.connection !== connection) return;
    const nowMs = hub.clockMs();
    if (!seat.maySend(nowMs, typeof text === "string" ? text.length : 0)) {
      return hub.disconnect(seat, "flooding");
    }
    if (typeof text !== "string" || text.length > hub.maxMessageChars) return;
    const message = parseClientMessage(text);
    if (message?.type === "hello") this.greet(message.version, message.parts);
    else if (message?.type === "bye") hub.remove(seat.player.id, "disconnected");
    else if (!connection.greeted) return;
    else if (message?.type === "request") this.serve(message, text.length, nowMs);
    else if (message?.type === "read") {
      connection.noteRead(message.mark);
      if (connection.owedSnapshot) hub.outbox.flushTo(seat);
    }
  }

  private greet(version: number, parts = false): void {
    const { hub, seat, connection } = this;
    if (connection.greeted) return;
    if (version !== PROTOCOL_VERSION) return hub.disconnect(seat, "wrong-version");
    if (!seat.maySend(hub.clockMs(), GREETING_CHARS)) return hub.disconnect(seat, "flooding");
    connection.takesParts = parts;
    connection.greeted = seat.player.connected = true;
    seat.leavesAtMs = Infinity;
    hub.outbox.flushTo(seat);
  }

  private serve(request: RequestMessage, chars: number, nowMs: number): void {
    const { hub, seat, connection } = this;
    if (request.session !== connection.session || request.id <= connection.lastRequestId) return;
    connection.lastRequestId = request.id;
    const handler = hub.outbox.channels.get(request.channel)?.handlers.get(request.name);
    if (!handler) return this.reply(request, refuse("unknown-request", "The host serves no such request."));
    try {
      const admitted = admit(request, chars, handler, { seat, limits: hub.limits, nowMs });
      const answer = admitted.ok ? handler.handle(seat.player, admitted.payload) : admitted;
      if (answer instanceof Promise) hub.track(this.replyLater(request, answer));
      else this.reply(request, answer);
    } catch (error) {
      this.replyFailed(request, error);
    }
  }

  private async replyLater(request: RequestMessage, answer: Promise<Reply | void>): Promise<void> {
    this.seat.pendingRequests++;
    try {
      this.reply(request, await answer);
    } catch (error) {
      this.replyFailed(request, error);
    } finally {
      this.seat.pendingRequests--;
    }
  }

  private replyFailed(request: RequestMessage, error: unknown): void {
    this.hub.report(`Request "${request.name}" of channel "${request.channel}"`, error);
    this.reply(request, HOST_ERROR);
  }

  private reply(request: RequestMessage, answer: Reply | void): void {
    const { hub, seat, connection } = this;
    // Features that only mark their changes still have to reach the other players while the game is paused.
    hub.outbox.flushSoon();
    if (request.quiet || seat.connection !== connection) return;
    const text = JSON.stringify([request.id, answer ?? { ok: true }]);
    connection.queueReply(hub.outbox.reword(seat.player.id, request.channel, text));
    hub.outbox.flushTo(seat);
  }
}
