import { encode } from "../codec.js";
import { MAX_PART_CHARS, PART_SEPARATOR } from "../mailbox.js";
import { codeOf } from "./link.js";
import { lastMissing } from "./stubs.js";

const NativeError = Error;
const NativeString = String;
const { apply } = Reflect;
const { slice } = String.prototype;

function part(text: unknown): string {
  return (typeof text === "string" ? apply(slice, text, [0, MAX_PART_CHARS]) : "") + PART_SEPARATOR;
}

/** The code, name, message and stack of anything thrown; given nothing, of where the script stands now. */
export function describe(...thrown: unknown[]): string {
  const error = thrown.length > 0 ? thrown[0] : new NativeError();
  const isObject = typeof error === "object" && error !== null;
  const { name, message, stack } = (isObject ? error : {}) as Record<string, unknown>;
  let text = typeof message === "string" ? message : isObject ? encode(error) : NativeString(error);
  if (text === "not a function" && lastMissing) text = `not a function (this game has no ${lastMissing})`;
  return part(codeOf(error as object)) + part(name) + part(text) + part(stack);
}
