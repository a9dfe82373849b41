import { fail } from "../../errors.js";

/** The version of the stored format that docs/games/storage.md describes. */
export const FORMAT = 1;

/** The longest key, in UTF-16 units. Escaped, it still fits in an entry of a PostgreSQL index. */
export const MAX_KEY_CHARS = 320;

/** Sorts after every character of a stored key, so `prefix + KEY_END` bounds the keys that start with `prefix`. */
export const KEY_END = "\x7f";

/** The space of parcels. A parcel's key is its addressee's lease, a tab, and an id. */
export const PARCELS = "parcels";

/** Starts the name of a server that runs only once, such as a room. What belongs to it is removed after it. */
export const PASSING = "~";

/** Refuses a store whose format this Modyard does not have. */
export function checkFormat(found: unknown, store: string): void {
  if (found === FORMAT) return;
  if (typeof found === "number" && found > FORMAT) {
    fail("store-newer", `${store} has format ${found}, and this Modyard reads ${FORMAT}. Update Modyard.`);
  }
  fail("store-damaged", `${store} is damaged or is not a Modyard store: it has no valid format version.`);
}

/** Tells one opening of a store from every other. Pages served over plain HTTP have no `randomUUID`. */
export function randomId(): string {
  return [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("");
}

/** Makes any string printable ASCII, which every database keeps and sorts alike. Prefixes stay prefixes. */
export function escapeKey(key: string): string {
  return key.replace(/[^ -[\]-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function unescapeKey(stored: string): string {
  return stored.replace(/\\u([\da-f]{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** A key as it is stored, or `bad-argument` if it is too long. */
export function storedKey(key: string): string {
  if (key.length > MAX_KEY_CHARS) {
    fail("bad-argument", `A key has at most ${MAX_KEY_CHARS} characters, and this one has ${key.length}.`);
  }
  return escapeKey(key);
}

/** What JSON lacks is written as one of these strings. A real string that starts with "~" gets another. */
const TAGS = new Map<string, unknown>([
  ["~undefined", undefined],
  ["~NaN", NaN],
  ["~Infinity", Infinity],
  ["~-Infinity", -Infinity],
  ["~-0", -0],
]);

function tag(value: unknown): unknown {
  if (typeof value === "string") return value.startsWith("~") ? `~${value}` : value;
  if (Object.is(value, -0)) return "~-0";
  return value === undefined || (typeof value === "number" && !Number.isFinite(value)) ? `~${value}` : value;
}

function needsTags(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return tag(value) !== value;
  for (const item of Array.isArray(value) ? value : Object.values(value)) if (needsTags(item)) return true;
  return false;
}

function untag(value: unknown): unknown {
  if (typeof value === "string" && value.startsWith("~")) {
    return TAGS.has(value) ? TAGS.get(value) : value.slice(1);
  }
  if (typeof value === "object" && value !== null) {
    const fields = value as Record<string, unknown>;
    // Every key is the object's own already, so assigning to "__proto__" changes data.
    for (const key of Object.keys(fields)) fields[key] = untag(fields[key]);
  }
  return value;
}

/** Plain data as JSON from which `decodeValue` gets exactly the same back. */
export function encodeValue(value: unknown): string {
  return needsTags(value) ? JSON.stringify(value, (_, item) => tag(item)) : JSON.stringify(value);
}

/** Throws `store-damaged`, naming the record, if the text is not JSON. */
export function decodeValue<Data>(text: string, space: string, key: string): Data {
  try {
    const parsed: unknown = JSON.parse(text);
    return (text.includes('"~') ? untag(parsed) : parsed) as Data;
  } catch {
    return fail("store-damaged", `The record ${JSON.stringify(key)} of "${space}" in the store is not JSON.`);
  }
}
