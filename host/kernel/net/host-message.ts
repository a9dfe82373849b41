import type { HostMessage } from "./protocol.js";

type Check = (value: unknown) => boolean;

const isString: Check = (value) => typeof value === "string";
const isNumber: Check = (value) => typeof value === "number";
const isBoolean: Check = (value) => typeof value === "boolean";
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const tuple =
  (...checks: Check[]): Check =>
  (value) =>
    Array.isArray(value) && checks.every((check, index) => check(value[index]));
const fields =
  (checks: Record<string, Check>): Check =>
  (value) =>
    typeof value === "object" &&
    value !== null &&
    Object.entries(checks).every(([name, check]) => check((value as Record<string, unknown>)[name]));

const news = {
  state: optional(listOf(tuple(isString, listOf(tuple(isString))))),
  events: optional(listOf(tuple(isString, isString))),
  replies: optional(listOf(tuple(isNumber, fields({ ok: isBoolean })))),
  mark: optional(isNumber),
};

/** Checked by hand, so that a client's bundle needs no schema library. */
const checksByType = new Map<unknown, Check>([
  ["update", fields(news)],
  ["part", fields({ text: isString, last: isBoolean })],
  ["close", fields({ reason: isString, message: isString, retry: isBoolean })],
  [
    "snapshot",
    fields({
      ...news,
      session: isNumber,
      maxChars: isNumber,
      player: fields({ id: isString, name: isString }),
    }),
  ],
]);

/** Undefined for anything that is not a message of the protocol. */
export function parseHostMessage(text: unknown): HostMessage | undefined {
  try {
    const message = JSON.parse(text as string) as HostMessage;
    return checksByType.get(message.type)?.(message) ? message : undefined;
  } catch {
    return undefined;
  }
}
