/** The functions that a mod imports, made from the outline of the host's capabilities. */
import { type ApiOutline, END_REGISTRATION, type FunctionKind, type WrappedKind } from "../mailbox.js";
import { callHost, codedError, type ErrorParts } from "./link.js";
import { addPiece } from "./pieces.js";

type Stub = (...args: unknown[]) => unknown;
export type Api = Record<string, Record<string, Stub>>;

const NativePromise = Promise;
type Waiter = {
  resolve(value: unknown): void;
  reject(error: Error): void;
  origin: Error;
  gathered?: unknown[];
};
const waiting = Object.create(null) as Record<number, Waiter>;

/**
 * Delivers the answer to an asynchronous call, or with a `path` one piece of it. The ticket 0 is for no call: it only
 * lets promise jobs run.
 */
export function settle(ticket: number, failed: boolean, value: ErrorParts, path?: string[]): void {
  if (ticket === 0) return;
  if (path) return addPiece((waiting[ticket]!.gathered ??= []), path, value);
  const { resolve, reject, origin, gathered } = waiting[ticket]!;
  delete waiting[ticket];
  if (!failed) return resolve(gathered ? gathered[0] : value);
  const error = codedError(value[0], value[1], value[2]);
  error.stack = origin.stack;
  reject(error);
}

/** The promise for a ticket that an extra's host has given. */
export const promised = <Result>(ticket: number): Promise<Result> =>
  new NativePromise((resolve, reject) => {
    waiting[ticket] = { resolve, reject, origin: codedError("", "") };
  });

type MakeStub = (target: number, what: string, bytes: unknown) => Stub;

/** Extras add these. In a mod without the extra, the host is given the argument as it is, and refuses it. */
export const wrappers = Object.create(null) as Record<WrappedKind, (send: Stub, given: unknown) => unknown>;

const wrapped =
  (kind: WrappedKind): MakeStub =>
  (...where) =>
  (given) =>
    kind in wrappers ? wrappers[kind](STUBS.sync(...where), given) : STUBS.sync(...where)(given);

const STUBS: Record<FunctionKind, MakeStub> = {
  showPanel: wrapped("showPanel"),
  updatePanel: wrapped("updatePanel"),
  sync:
    (target, what, bytes) =>
    (...args) =>
      callHost(target, args, what, bytes),
  async:
    (target, what, bytes) =>
    (...args) =>
      new NativePromise((resolve, reject) => {
        waiting[callHost(target, args, what, bytes) as number] = {
          resolve,
          reject,
          origin: codedError("", ""),
        };
      }),
  abortable:
    (target, what, bytes) =>
    (...args) =>
      new NativePromise((resolve, reject) => {
        const options = args.at(-1) as { signal?: AbortSignal } | undefined;
        const signal = typeof options?.signal?.throwIfAborted === "function" ? options.signal : undefined;
        signal?.throwIfAborted();
        if (signal) args[args.length - 1] = { ...options, signal: undefined };
        const ticket = callHost(target, args, what, bytes) as number;
        const abort = (): void => {
          reject(signal!.reason);
          callHost(END_REGISTRATION, [ticket], what);
        };
        const settling = (settle: (value: unknown) => void) => (value: unknown) => {
          signal?.removeEventListener("abort", abort);
          settle(value);
        };
        waiting[ticket] = {
          resolve: settling(resolve),
          reject: settling(reject),
          origin: codedError("", ""),
        };
        signal?.addEventListener("abort", abort);
      }),
  registers:
    (target, what, bytes) =>
    (...args) => {
      const registration = callHost(target, args, what, bytes);
      return () => void callHost(END_REGISTRATION, [registration], what);
    },
};

/** The last function that a mod looked for and that is not there: the engine says only "not a function". */
export let lastMissing = "";

export function makeApi(outline: ApiOutline): Api {
  const api: Api = {};
  let target = 0;
  for (const [name, functions] of outline) {
    const noteMissing = (base: object, key: string | symbol): unknown => {
      if (typeof key === "string" && !(key in base)) lastMissing = `${name}.${key}`;
      return (base as Record<string | symbol, unknown>)[key];
    };
    const stubs = (api[name] = Object.create(new Proxy({}, { get: noteMissing })) as Api[string]);
    for (const [key, kind, bytes] of functions)
      stubs[key] = STUBS[kind](target++, `the arguments of ${name}.${key}`, bytes);
  }
  return api;
}
