import { type Player, refuse, type Reply, unknownPlayer } from "../../kernel/net/index.js";
import { quote } from "../../kernel/text/index.js";

const BREAKS = /[\p{Cc}\p{Zl}\p{Zp}]+/gu;
const REORDERING = /[\p{Bidi_Control}\p{Cs}]/gu;
const ADDRESS = /^(?:"([^"]+)"|(\S+))\s*(.*)$/;

/** Leaves nothing that could start a line in another's name, reorder the line, or steer a terminal. */
export function oneLine(text: string): string {
  return text.replace(BREAKS, " ").replace(REORDERING, "").trim();
}

/** In one pass, so that a placeholder within a name or a message stays text. */
export function fillFormat(format: string, parts: Record<"name" | "text" | "to", string>): string {
  return oneLine(format.replace(/\{(name|text|to)\}/g, (_, part: keyof typeof parts) => parts[part]));
}

/** Reads `bob hello` or `"Bob Smith" hello`. It never guesses, so that no name can draw another's whispers. */
export function readAddress(line: string, players: readonly Player[]): Reply<{ to: Player; text: string }> {
  const [, quoted, word, text = ""] = ADDRESS.exec(line) ?? [];
  const name = quoted ?? word;
  if (name === undefined) return refuse("empty-message", "Give a player's name, and then the message.");
  const lower = name.toLowerCase();
  const [to, other] = players.filter((player) => player.id === name || player.name.toLowerCase() === lower);
  if (other) return refuse("ambiguous-player", `Several players answer to ${quote(name)}.`);
  return to ? { ok: true, to, text } : unknownPlayer(name);
}
