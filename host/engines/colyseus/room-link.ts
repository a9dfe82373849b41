import { MESSAGE_TYPE, MORE } from "../../kernel/net/colyseus-pieces.js";
import type { Transport } from "../../kernel/net/protocol.js";
import type { Server } from "../../kernel/net/server.js";
import type { ColyseusClient } from "./engine.js";

/** The host's end of one link. A client may open several, one after the other, on its connection to the room. */
export class RoomLink implements Transport {
  open = true;
  private listener: Parameters<Transport["listen"]>[0] | undefined;
  private text = "";

  constructor(
    private readonly client: ColyseusClient,
    private readonly server: Server,
  ) {}

  /** Only Colyseus's transport on `ws` tells. With another, the host goes by what the client says it has read. */
  get bufferedBytes(): number {
    return (this.client.ref as { bufferedAmount?: number }).bufferedAmount ?? 0;
  }

  listen(listener: Parameters<Transport["listen"]>[0]): void {
    this.listener = listener;
  }

  send(text: string): void {
    if (this.open) this.client.send(MESSAGE_TYPE, text);
  }

  close(): void {
    this.open = false;
  }

  /** Ends the link from the room's side. */
  break(): void {
    this.close();
    this.listener?.closed();
  }

  /** What is no piece, or makes the message too long, is passed on too: it counts against the player's rate. */
  receive(piece: unknown): void {
    if (!this.open) return;
    if (typeof piece !== "string" || piece.length < 2) return this.listener?.message(undefined);
    const text = this.text + piece.slice(1);
    const waits = piece.startsWith(MORE) && text.length <= this.server.maxMessageChars;
    this.text = waits ? text : "";
    if (!waits) this.listener?.message(text);
  }
}
