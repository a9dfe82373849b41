import { EventEmitter } from "node:events";
import type { WebSocket } from "ws";
import { type FromGame, fromGameSchema, type ToGame } from "../../features/dev-link/protocol.js";
import { printable } from "../../kernel/text/index.js";
import { paint, print } from "../output.js";
import { narrateEvents } from "../run/narrator.js";
import type { ShelvedMod } from "../shelf.js";

export function printAnswer(ok: boolean, text: string): void {
  const answer = printable(text, { multiline: true });
  if (answer) print(ok ? answer : paint("red", answer));
}

function read(text: string): FromGame | undefined {
  try {
    return fromGameSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** A game that has connected. Prints what happens in it. */
export class Page {
  ticks = 0;
  private readonly events = new EventEmitter();

  constructor(
    private readonly socket: WebSocket,
    shelf: () => Iterable<ShelvedMod>,
  ) {
    narrateEvents(this, shelf);
    socket.on("error", (error) => print(paint("yellow", `The link to the game broke: ${error.message}`)));
    socket.on("message", (data) => this.hear(read(String(data))));
  }

  watch(name: string, listener: (event: never) => void): () => void {
    this.events.on(name, listener as () => void);
    return () => void this.events.off(name, listener as () => void);
  }

  send(message: ToGame): void {
    this.socket.send(JSON.stringify(message));
  }

  private hear(message: FromGame | undefined): void {
    if (!message) return print(paint("yellow", "The game sent a message that cannot be read."));
    if (message.type === "answer") return printAnswer(message.ok, message.text);
    if (message.type === "state") this.ticks = message.ticks;
    if (message.type !== "put") return void this.events.emit(message.type, message.event);
    const id = printable(message.id);
    if (message.ok) print(paint("green", `${message.ran ? "Reloaded" : "Loaded"} ${id}.`));
    else if (message.runs) print(paint("yellow", `The last working version of ${id} is still running.`));
    else print(paint("yellow", `${id} is not running.`));
  }
}
