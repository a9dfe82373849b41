/** What the guest sends back when a callback has returned. */
import { Slot } from "../mailbox.js";
import { codedError, encodeResult, encodeResultWithBytes, mailbox } from "./link.js";

export type Fields = Record<string, unknown>;
export type Handler = (...args: unknown[]) => unknown;

const NativePromise = Promise;

/** The host clears the flag before an edit, and restores it after any call that the handler sets off. */
export const chain = Object.freeze({ stop: (): void => void (mailbox[Slot.Stopped] = 1) });

/** The host sets the flag before a call, and restores it likewise. */
const encodeAsWanted = (value: unknown, what: string): string =>
  (mailbox[Slot.Bytes] ? encodeResultWithBytes : encodeResult)(value, what);

export function answer(result: unknown): string | undefined {
  if (result === undefined) return undefined;
  if (result instanceof NativePromise) {
    throw codedError("bad-result", "This handler must answer at once, so it cannot be async.");
  }
  return encodeAsWanted(result, "the result");
}

/** What an editing handler made: the object that it returned, or else the one that it was given. */
export function edited(result: unknown, given: unknown): Fields {
  return (
    typeof result === "object" && result && !(result instanceof NativePromise) ? result : given
  ) as Fields;
}

export function asText(record: Fields): string {
  return encodeAsWanted(record, "the event");
}
