import type { Value } from "../../../../sandbox/schemas.js";
import { refuse } from "../refusals.js";
import { isRecord } from "../../../kernel/text/index.js";

export type Fields = { readonly [key: string]: Value };

/** Frozen, so that stacks can share it. Equal metadata has equal `text`, whatever the order of its keys. */
export interface Metadata {
  readonly fields: Fields;
  readonly text: string;
}

export const NO_METADATA: Metadata = { fields: Object.freeze({}), text: "{}" };

const MAX_DEPTH = 16;

function canonical(value: unknown, depth: number): string {
  if (depth > MAX_DEPTH) refuse("bad-metadata", `Metadata may be nested ${MAX_DEPTH} deep at most.`);
  if (value === null || value === undefined) return "null";
  if (typeof value === "string" || typeof value === "boolean" || Number.isFinite(value)) {
    return JSON.stringify(value);
  }
  if (Array.isArray(value)) return `[${Array.from(value, (entry) => canonical(entry, depth + 1)).join()}]`;
  if (!isRecord(value) || Object.prototype.toString.call(value) !== "[object Object]") {
    refuse(
      "bad-metadata",
      "Metadata may hold only text, finite numbers, true, false, null, lists and objects.",
    );
  }
  const keys = Object.keys(value).filter((key) => value[key] !== undefined);
  const members = keys.sort().map((key) => `${JSON.stringify(key)}:${canonical(value[key], depth + 1)}`);
  return `{${members.join()}}`;
}

export function deepFreeze<Data>(data: Data): Data {
  if (typeof data === "object" && data !== null && !Object.isFrozen(data)) {
    Object.values(Object.freeze(data)).forEach(deepFreeze);
  }
  return data;
}

export function metadataOf(value: unknown, maxChars = Infinity): Metadata {
  if (value === undefined || value === null) return NO_METADATA;
  if (!isRecord(value)) refuse("bad-metadata");
  const text = canonical(value, 1);
  if (text === NO_METADATA.text) return NO_METADATA;
  if (text.length > maxChars)
    refuse("bad-metadata", `Metadata may be ${maxChars} characters of JSON at most.`);
  if (typeof value.weight === "number" && value.weight < 0) {
    refuse("bad-metadata", "The weight in metadata cannot be negative.");
  }
  return { fields: deepFreeze(JSON.parse(text) as Fields), text };
}

/** Whether `value` has all that `part` has. Objects are compared by their part at any depth, and lists whole. */
export function contains(value: unknown, part: unknown): boolean {
  if (Array.isArray(part)) return Array.isArray(value) && JSON.stringify(value) === JSON.stringify(part);
  if (!isRecord(part)) return value === part;
  if (!isRecord(value)) return false;
  return Object.keys(part).every((key) => Object.hasOwn(value, key) && contains(value[key], part[key]));
}

/** The fields of an item's definition that came from another format, such as `closeUi`. */
export function dataOf(type: { data?: unknown } | undefined): Readonly<Record<string, unknown>> {
  return isRecord(type?.data) ? type.data : {};
}
