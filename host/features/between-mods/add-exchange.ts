import { decode, encode } from "../../../sandbox/codec.js";
import type { Value } from "../../../sandbox/schemas.js";
import { fail } from "../../errors.js";
import { Authors } from "../../kernel/mods/for-features/author.js";
import { type BaseHost, kernelOf } from "../../kernel/mods/index.js";
import { modsCapability, sharedListener } from "./capability.js";
import type { Exchange } from "./exchange.js";
import { Exports } from "./exports.js";
import { SharedValues } from "./shared-values.js";

/** The game's mistake must not become the fault of the mod that it calls. */
function copyOf(input: Value, maxDepth: number, what = "input of exchange.call"): Value {
  try {
    return decode(encode(input), maxDepth) as Value;
  } catch (error) {
    return fail("bad-value", `The ${what} cannot be copied: ${(error as Error).message}.`);
  }
}

/** Offers the `mods` capability, and gives the game's side of it. */
export function addExchange(host: BaseHost): Exchange {
  const kernel = kernelOf(host);
  const authors = new Authors(host);
  const exports = new Exports(kernel, host.limits);
  const values = new SharedValues(host.limits);
  host.offer(modsCapability(host, authors, exports, values));
  kernel.extend({ tick: () => values.deliver() });
  return {
    call: (mod, name, input) => exports.call(undefined, mod, name, copyOf(input, host.limits.valueDepth)),
    callAsync: (mod, name, input) =>
      exports.callAsync(undefined, mod, name, copyOf(input, host.limits.valueDepth)),
    share: (key, value) =>
      values.shareForGame(key, copyOf(value, host.limits.valueDepth, "value of exchange.share")),
    read: (mod, key) => values.read(mod, key),
    watch: (mod, key, listener) =>
      values.watch(authors.game, mod, key, authors.fromGame("exchange.watch", sharedListener, listener)),
  };
}
