import { encode } from "../codec.js";
import { MAX_PART_CHARS, PART_SEPARATOR } from "../mailbox.js";
import { codeOf } from "./link.js";
import { lastMissing } from "./stubs.js";

export const NativeError = Error;
const NativeString = String;
const { apply } = Reflect;
const { getPrototypeOf } = Object;
const { indexOf, slice, startsWith } = String.prototype;
const MOST_CLASSES = 8;

function part(text: unknown): string {
  return (typeof text === "string" ? apply(slice, text, [0, MAX_PART_CHARS]) : "") + PART_SEPARATOR;
}

/** An error of a class of the mod's own is made in the constructors of that class, but its place is the `new`. */
function fromNew(stack: string, prototype: object | null, classesLeft: number): string {
  if (!prototype || prototype === NativeError.prototype || classesLeft === 0) return stack;
  const rest = fromNew(stack, getPrototypeOf(prototype), classesLeft - 1);
  const isConstructor = apply(startsWith, rest, [`    at ${prototype.constructor?.name} (`]);
  return isConstructor ? apply(slice, rest, [apply(indexOf, rest, ["\n"]) + 1]) : rest;
}

/** The code, name, message and stack of anything thrown; given nothing, of where the script stands now. */
export function describe(...thrown: unknown[]): string {
  const error = thrown.length > 0 ? thrown[0] : new NativeError();
  const isObject = typeof error === "object" && error !== null;
  const { name, message, stack } = (isObject ? error : {}) as Record<string, unknown>;
  let text = typeof message === "string" ? message : isObject ? encode(error) : NativeString(error);
  if (text === "not a function" && lastMissing) text = `not a function (this game has no ${lastMissing})`;
  const calls = typeof stack === "string" && fromNew(stack, getPrototypeOf(error), MOST_CLASSES);
  return part(codeOf(error as object)) + part(name) + part(text) + part(calls);
}
