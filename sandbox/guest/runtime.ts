/** What runs in a sandbox before any mod does. The host calls the exports. */
import { API_KEY, type ApiOutline, FILE_KEY, Mode, Service, Slot } from "../mailbox.js";
import { readFile } from "./bytes.js";
import { installGlobals } from "./globals.js";
import { callbacks, decodeFromHost, mailbox } from "./link.js";
import "./mends.js";
import { answerOrPromise } from "./promised.js";
import { learnShape, learnWord } from "./records.js";
import { answer, asText, chain, edited, type Handler } from "./results.js";
import { makeApi, settle } from "./stubs.js";

export { describe, NativeError as newError } from "./describe.js";
export { install } from "./extra-link.js";
export { raise } from "./link.js";
export { latestShape } from "./records.js";

const { apply } = Reflect;

callbacks[Service.Setup] = (outline: ApiOutline) => {
  const api = makeApi(outline);
  installGlobals(api);
  Object.defineProperty(globalThis, Symbol.for(API_KEY), { value: api });
};
Object.defineProperty(globalThis, Symbol.for(FILE_KEY), { value: readFile });
callbacks[Service.Settle] = settle;
callbacks[Service.LearnShape] = learnShape;
callbacks[Service.LearnWord] = learnWord;

/** Calls a callback with encoded arguments. */
export function call(text: string): string | undefined {
  const handler = callbacks[mailbox[Slot.Target]!] as Handler;
  const mode = mailbox[Slot.Mode];
  const args = decodeFromHost(text) as unknown[];
  if (mode === Mode.Edit) return asText(edited(handler(args[0], chain), args[0]));
  if (mode === Mode.Await) return answerOrPromise(handler, args);
  const result = apply(handler, undefined, args);
  return mode === Mode.Ask ? answer(result) : undefined;
}
