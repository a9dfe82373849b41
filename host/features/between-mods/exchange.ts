import type { Dispose } from "../../../sandbox/capability.js";
import type { Outcome, Value } from "../../../sandbox/schemas.js";

/** What mods offer one another and the game. Only copies pass, and nothing checks their shape for you. */
export interface Exchange {
  /**
   * Calls a function that a mod exports, on that mod's own fuel. No mod can make it throw: one that is absent or
   * stopped gives the reason `not-running`, and one without the function `unknown-export`.
   */
  call(mod: string, name: string, input?: Value): Outcome<Value>;
  /** As `call`, for an export that may be async. Keep ticking while you wait: a mod gets on only in ticks. */
  callAsync(mod: string, name: string, input?: Value): Promise<Outcome<Value>>;
  /** Publishes a copy of a value, which mods read and watch under the id "@game". Sharing undefined withdraws it. */
  share(key: string, value: Value): void;
  /** A value that a mod shares; undefined if it does not, or is not running. */
  read(mod: string, key: string): Value;
  /** Follows a shared value. The listener gets the latest at the start of the tick after a change. */
  watch(mod: string, key: string, listener: (value: Value) => void): Dispose;
}
