import { PROMISED, Promised } from "../mailbox.js";
import { describe } from "./describe.js";
import { callHost } from "./link.js";
import { answer, type Handler } from "./results.js";

const NativePromise = Promise;
const { apply } = Reflect;

async function follow(ticket: unknown, result: Promise<unknown>): Promise<void> {
  try {
    callHost(PROMISED, [ticket, Promised.Kept, await result], "the result");
  } catch (error) {
    callHost(PROMISED, [ticket, Promised.Broken, describe(error)], "");
  }
}

/** Calls a handler for a caller that can wait. The first argument is the ticket under which a promise is followed. */
export function answerOrPromise(handler: Handler, [ticket, ...args]: unknown[]): string | undefined {
  const result = apply(handler, undefined, args);
  if (!(result instanceof NativePromise)) return answer(result);
  callHost(PROMISED, [ticket, Promised.Made], "");
  void follow(ticket, result);
  return undefined;
}
