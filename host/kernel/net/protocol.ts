/** What crosses between host and client: one JSON document to a message. */

export const PROTOCOL_VERSION = 1;

/** The length of a `part`: what must arrive within a client's `timeoutMs` for the link to count as alive. */
export const PART_CHARS = 8_192;

/** A two-way link that delivers whole strings in order: a WebSocket, a MessagePort, a data channel. */
export interface Transport {
  /** Called once. Neither function may be called from within `send`. */
  listen(listener: { message(text: unknown): void; closed(): void }): void;
  /** Holds the text if the link is still opening, and drops it if the link has closed. */
  send(text: string): void;
  /** Closes the link after what was sent. */
  close(): void;
  /** On the host's side: what was sent and still waits in this process. */
  readonly bufferedBytes?: number;
  /** On the client's side: opens the link anew, for the same listener. Without it, a broken link is final. */
  reconnect?(): void;
  /** Set where both ends are in one thread, so that the link is never slow or silent. */
  readonly local?: boolean;
}

/** `reason` is a stable code, and `message` a sentence for people. */
export interface Refusal {
  ok: false;
  reason: string;
  message?: string;
}

/** The answer to a request. */
export type Reply<Success = unknown> = ({ ok: true } & Success) | Refusal;

export interface RequestMessage {
  type: "request";
  /** From the snapshot. A request that was meant for another connection is ignored. */
  session: number;
  /** Rises with each request. One that does not is ignored. */
  id: number;
  channel: string;
  name: string;
  payload?: unknown;
  /** Set where the client wants no reply. */
  quiet?: boolean | undefined;
}

export type ClientMessage =
  | { type: "hello"; version: number; parts?: boolean | undefined }
  | RequestMessage
  | { type: "read"; mark: number }
  | { type: "bye" };

/** A key with its new value, or alone if it was deleted. Of two changes to a key, the later counts. */
export type Change = [key: string, value?: unknown];

export interface News {
  state?: [channel: string, changes: Change[]][];
  events?: [channel: string, name: string, payload: unknown][];
  replies?: [id: number, reply: Reply][];
  /** Asks the client to send this number back in a `read` message. */
  mark?: number;
}

export interface Greeting {
  version: number;
  session: number;
  player: { id: string; name: string };
  /** The longest message that the host reads. */
  maxChars: number;
}

interface CloseMessage {
  type: "close";
  reason: string;
  message: string;
  /** Whether connecting again may help. */
  retry: boolean;
}

/** A piece of a long message, for a client whose hello asked for `parts`. It can then tell a slow link from a dead one. */
interface PartMessage {
  type: "part";
  text: string;
  last: boolean;
}

export type HostMessage =
  PartMessage | ({ type: "snapshot" } & Greeting & News) | ({ type: "update" } & News) | CloseMessage;

/** Tells the client why, and ends the link. */
export function hangUp(transport: Transport, reason: string, message: string, retry = false): void {
  transport.send(JSON.stringify({ type: "close", reason, message, retry } satisfies CloseMessage));
  transport.close();
}
