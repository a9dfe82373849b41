/** The guest's end of the boundary: the mailbox, the table of callbacks, and calls to the host. */
import { decodeTrusted, encode, encoder } from "../codec.js";
import { give, giveList, takeNamed } from "./bytes.js";
import { FIELDS_OFFSET, Reply, Service, Slot } from "../mailbox.js";

export type Callable = (...args: never[]) => unknown;

const bootstrap = globalThis as { host?: (text: string) => string | undefined; mailbox?: ArrayBuffer };
const host = bootstrap.host!;
export const mailbox = new Int32Array(bootstrap.mailbox!, 0, Slot.Count);
export const fields = new Float64Array(bootstrap.mailbox!, FIELDS_OFFSET);
delete bootstrap.host;
delete bootstrap.mailbox;

/** A list that no setter on a prototype can get hold of. */
export function privateList<Item>(): Item[] {
  return Object.setPrototypeOf([], null) as Item[];
}

export const callbacks = privateList<Callable | undefined>();
for (let id = 0; id < Service.Count; id++) callbacks[id] = undefined;
const freeIds = privateList<number>();
let freeCount = 0;

/** Keeps a function for the host. The text says where it was written, for failures that have no stack. */
function hold(callable: Callable & { fileName?: string; lineNumber?: number }): string {
  for (let left = mailbox[Slot.ReleasedCount]!; left > 0; left--) {
    callbacks[(freeIds[freeCount++] = mailbox[Slot.Released + left - 1]!)] = undefined;
  }
  mailbox[Slot.ReleasedCount] = 0;
  const id = freeCount > 0 ? freeIds[--freeCount]! : callbacks.length;
  callbacks[id] = callable;
  return `${id}:${callable.lineNumber}:${callable.fileName}`;
}

const NativeError = Error;
const { defineProperty } = Object;
const { isView } = ArrayBuffer;
/** The code of each error that Modyard made, which a script cannot forge. */
const codes = new WeakMap<object, string>();
export const codeOf = codes.get.bind(codes);
const setCode = codes.set.bind(codes);

/** The classes that the host can name. Extras add theirs. */
export const errorClasses: Record<string, ErrorConstructor> = Object.assign(Object.create(null), {
  TypeError,
  RangeError,
});

export function codedError(code: string, message: string, className?: string): Error {
  const error = new (errorClasses[className!] ?? NativeError)(message);
  if (className && !code) return error;
  setCode(error, code);
  return defineProperty(error, "code", { value: code, enumerable: true });
}

/** What the host sends for an error. */
export type ErrorParts = [code: string, message: string, className?: string];

/** The host calls this to throw from within one of its functions. */
export function raise(text: string): never {
  const parts = decodeTrusted(text) as ErrorParts;
  throw codedError(parts[0], parts[1], parts[2]);
}

function explained(encodeValue: (value: unknown) => string): (value: unknown, what: string) => string {
  return (value, what) => {
    try {
      return encodeValue(value);
    } catch (error) {
      throw codedError("bad-value", `Cannot copy ${what}: ${(error as Error | undefined)?.message}.`);
    }
  };
}

const attach = (value: object): string | undefined => (isView(value) ? give(value) : undefined);
export const encodeResult = explained(encode);
export const encodeResultWithBytes = explained(encoder(undefined, attach));
const encodeArguments = explained(encoder(hold));
const encodeArgumentsWithBytes = explained(encoder(hold, (value) => attach(value) ?? giveList(value)));

const REVIVE = { b: takeNamed };
export const decodeFromHost = (text: string): unknown => decodeTrusted(text, REVIVE);

export function callHost(target: number, args: unknown[], what: string, takesBytes?: unknown): unknown {
  const text = (takesBytes ? encodeArgumentsWithBytes : encodeArguments)(args, what);
  mailbox[Slot.Target] = target;
  const reply = host(text);
  if (reply === undefined) return undefined;
  const value = decodeTrusted(reply, REVIVE) as ErrorParts;
  if (mailbox[Slot.Reply] === Reply.Error) throw codedError(value[0], value[1]);
  return value;
}
