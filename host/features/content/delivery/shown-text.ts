/** Which text in the messages of built-in channels may stand for a translation. */
import { isFields } from "../../../kernel/patches/index.js";

/** By field, how long its translation may be. A feature that shows text names its fields like these. */
const FIELDS = new Map([
  ...["name", "label", "title", "section", "category", "placeholder"].map((field) => [field, 200] as const),
  ...["text", "description", "message", "help"].map((field) => [field, 2_000] as const),
]);
/** These hold what mods and players have stored, which is data. */
const DATA = new Set(["metadata", "data"]);
const QUOTED = /(?<=^")@[^"]+(?=")/;
const UNSAFE = /[^\P{Cc}\n]|[\p{Zl}\p{Zp}\u202a-\u202e\u2066-\u2069]/gu;

export type Say = (text: string) => string | undefined;

/** A chat line is put together already. What a player typed, and a player's name, are never keys. */
function rewordChat(message: Record<string, unknown>, say: Say): void {
  const isGames = ["system", "command"].includes(String(message.class)) || String(message.name)[0] === "@";
  if (message.speaker !== undefined || (message.mod === undefined && !isGames)) return;
  const inLine = (given: string, field: string): string | undefined =>
    say(given)?.replace(UNSAFE, "").replaceAll("\n", " ").slice(0, FIELDS.get(field));
  for (const field of ["name", "text"]) {
    const given = String(message[field]);
    const said = inLine(given, field);
    if (said === undefined) continue;
    message[field] = said;
    message.line = String(message.line).replace(given, () => said);
  }
  const spans = message.spans as { text: string }[] | undefined;
  if (!spans) return;
  for (const span of spans) span.text = inLine(span.text, "text") ?? span.text;
  message.line = spans
    .map(({ text }) => text)
    .join("")
    .trim();
}

/** Translates in place. */
export function reword(value: unknown, say: Say): void {
  if (Array.isArray(value)) for (const item of value) reword(item, say);
  if (!isFields(value)) return;
  if (typeof value.line === "string" && "class" in value) return rewordChat(value, say);
  for (const [field, inner] of Object.entries(value)) {
    if (typeof inner === "string" && inner[0] === "@" && FIELDS.has(field)) {
      value[field] = say(inner)?.replace(UNSAFE, "").slice(0, FIELDS.get(field)) ?? inner;
    } else if (typeof inner === "string" && field === "message") {
      // A refusal may quote a label.
      value[field] = inner.replace(
        QUOTED,
        (key) => say(key)?.replace(UNSAFE, "").slice(0, FIELDS.get("label")) ?? key,
      );
    } else if (!DATA.has(field)) reword(inner, say);
  }
}
