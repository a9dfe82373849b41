/** The guest's end of the boundary: the mailbox, the table of callbacks, and calls to the host. */
import { decodeTrusted, encode, encoder } from "../codec.js";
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
/** The code of each error that Modyard made, which a script cannot forge. */
const codes = new WeakMap<object, string>();
export const codeOf = codes.get.bind(codes);
const setCode = codes.set.bind(codes);

export function codedError(code: string, message: string): Error {
  const error = new NativeError(message);
  setCode(error, code);
  return defineProperty(error, "code", { value: code, enumerable: true });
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

export const encodeResult = explained(encode);
const encodeArguments = explained(encoder(hold));

export function callHost(target: number, args: unknown[], what: string): unknown {
  const text = encodeArguments(args, what);
  mailbox[Slot.Target] = target;
  const reply = host(text);
  if (reply === undefined) return undefined;
  const value = decodeTrusted(reply) as [code: string, message: string];
  if (mailbox[Slot.Reply] === Reply.Error) throw codedError(value[0], value[1]);
  return value;
}
