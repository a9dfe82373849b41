/** What runs in a sandbox before any mod does. The host calls the exports. */
import { decodeTrusted } from "../codec.js";
import { API_KEY, type ApiOutline, Mode, Service, Slot } from "../mailbox.js";
import { installGlobals } from "./globals.js";
import { callbacks, codedError, encodeResult, mailbox } from "./link.js";
import { type Fields, learnShape, learnWord, shapes } from "./records.js";
import { makeApi, settle } from "./stubs.js";

export { describe } from "./describe.js";

type Handler = (...args: unknown[]) => unknown;

const { apply } = Reflect;
const NativePromise = Promise;

callbacks[Service.Setup] = (outline: ApiOutline) => {
  const api = makeApi(outline);
  installGlobals(api);
  Object.defineProperty(globalThis, Symbol.for(API_KEY), { value: api });
};
callbacks[Service.Settle] = settle;
callbacks[Service.LearnShape] = learnShape;
callbacks[Service.LearnWord] = learnWord;

/** The host clears the flag before an edit, and restores it after any call that the handler sets off. */
const chain = Object.freeze({ stop: (): void => void (mailbox[Slot.Stopped] = 1) });

function answer(result: unknown): string | undefined {
  if (result === undefined) return undefined;
  if (result instanceof NativePromise) {
    throw codedError("bad-result", "This handler must answer at once, so it cannot be async.");
  }
  return encodeResult(result, "the result");
}

/** What an editing handler made: the object that it returned, or else the one that it was given. */
function edited(result: unknown, given: unknown): Fields {
  return (
    typeof result === "object" && result && !(result instanceof NativePromise) ? result : given
  ) as Fields;
}

/** Calls a callback with encoded arguments. */
export function call(text: string): string | undefined {
  const handler = callbacks[mailbox[Slot.Target]!] as Handler;
  const mode = mailbox[Slot.Mode];
  const args = decodeTrusted(text) as unknown[];
  if (mode === Mode.Edit) return encodeResult(edited(handler(args[0], chain), args[0]), "the event");
  const result = apply(handler, undefined, args);
  return mode === Mode.Ask ? answer(result) : undefined;
}

/** Calls a callback with the record in the mailbox. An edited record goes back the same way if it still fits. */
export function callWithRecord(): string | undefined {
  const handler = callbacks[mailbox[Slot.Target]!] as Handler;
  const mode = mailbox[Slot.Mode];
  const shape = shapes[mailbox[Slot.Id]!]!;
  let record = shape.read();
  if (mode !== Mode.Edit) {
    const result = handler(record);
    return mode === Mode.Ask ? answer(result) : undefined;
  }
  const result = handler(record, chain);
  if (result !== undefined) record = edited(result, record);
  return shape.write(record) ? undefined : encodeResult(record, "the event");
}
