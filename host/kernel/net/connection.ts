import { type HostMessage, PART_CHARS, type Transport } from "./protocol.js";

/** The most that UTF-8 takes. */
export const BYTES_PER_CHAR = 3;

/** The host's end of one link: what waits to be sent, and how far behind the client is. */
export class Connection {
  /** Whether the client has said hello. Nothing is sent before. */
  greeted = false;
  /** Set while changes are not being kept for this client. */
  owedSnapshot = true;
  takesParts = false;
  lastRequestId = 0;

  private events: string[] = [];
  private replies: string[] = [];
  private queuedChars = 0;
  private sentChars = 0;
  private markedChars = 0;
  private readChars = 0;
  private snapshotChars = 0;

  constructor(
    readonly transport: Transport,
    readonly session: number,
    private readonly unreadLimit: number,
  ) {}

  /** The transport's count catches a client that lies about its reading; the marks, a transport that has none. */
  get congested(): boolean {
    const unread = Math.max(
      this.sentChars - this.readChars,
      (this.transport.bufferedBytes ?? 0) / BYTES_PER_CHAR,
    );
    // A snapshot is allowed on top, or one that is larger than the limit would always call for another.
    return unread > this.unreadLimit + this.snapshotChars;
  }

  get overflowing(): boolean {
    return this.queuedChars > this.unreadLimit;
  }

  queueEvent(event: string): void {
    this.events.push(event);
    this.queuedChars += event.length;
  }

  queueReply(reply: string): void {
    this.replies.push(reply);
    this.queuedChars += reply.length;
  }

  noteRead(mark: number): void {
    if (mark > this.readChars && mark <= this.markedChars) this.readChars = mark;
  }

  /** Sends `state` with all that is queued, as a snapshot if there is a greeting; or nothing, if there is no news. */
  send(state: string, greeting?: string): void {
    if (!greeting && !state && this.queuedChars === 0) return;
    let text = greeting ? `{"type":"snapshot",${greeting.slice(1, -1)}` : '{"type":"update"';
    if (state) text += `,"state":[${state}]`;
    if (this.queuedChars > 0) text += this.takeQueued();
    this.sentChars += text.length;
    if (greeting) this.snapshotChars = text.length;
    if (this.sentChars - this.markedChars > this.unreadLimit / 4) {
      this.markedChars = this.sentChars;
      text += `,"mark":${this.markedChars}`;
    }
    this.transmit(`${text}}`);
  }

  private transmit(whole: string): void {
    if (!this.takesParts || whole.length <= PART_CHARS) return this.transport.send(whole);
    for (let at = 0; at < whole.length; at += PART_CHARS) {
      const [text, last] = [whole.slice(at, at + PART_CHARS), at + PART_CHARS >= whole.length];
      this.transport.send(JSON.stringify({ type: "part", text, last } satisfies HostMessage));
    }
  }

  private takeQueued(): string {
    const { events, replies } = this;
    this.events = [];
    this.replies = [];
    this.queuedChars = 0;
    return (
      (events.length > 0 ? `,"events":[${events.join()}]` : "") +
      (replies.length > 0 ? `,"replies":[${replies.join()}]` : "")
    );
  }
}
