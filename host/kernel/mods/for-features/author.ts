import type * as z from "zod";
import type { Dispose, Mod } from "../../../../sandbox/capability.js";
import { type Callback, GuestFunction, type Outcome } from "../../../../sandbox/schemas.js";
import { fail } from "../../../errors.js";
import { describeIssues } from "../../text/index.js";
import type { BaseHost } from "../host.js";
import { type Kernel, kernelOf, type RunningMod } from "./kernel.js";

/** A mod or the game, for a feature that offers both the same functions. The game has no quotas, and pays nothing. */
export interface Author {
  /** A mod's id; empty for the game. */
  readonly id: string;
  readonly mod: RunningMod | undefined;
  charge(fuel: number): void;
  reserve(what: string, max: number, count?: number): Dispose;
  /** Calls one of the author's functions with arguments that a player chose. */
  request: Kernel["request"];
  /** The same, for a function that may be async. The outcome is a promise only if there is something to wait for. */
  ask<Args extends readonly unknown[], Result>(
    callback: Callback<Args, Result>,
    ...args: Args
  ): Outcome<Result> | Promise<Outcome<Result>>;
}

/** Deeper than any declaration nests its functions, and an end to cycles. */
const FUNCTION_DEPTH = 4;

function gameFailure(kernel: Kernel, cause: unknown): Outcome<never> {
  const message = `A function of the game failed: ${String(cause)}`;
  kernel.warn({ code: "host-error", message, cause });
  return { ok: false, reason: "host-error", message };
}

function gameCallback(
  kernel: Kernel,
  run: (...args: never) => unknown,
  returns?: z.ZodType,
): Callback<never, unknown> {
  return {
    call(...args): Outcome<unknown> {
      try {
        const result = run(...args);
        return { ok: true, value: returns?.parse(result) };
      } catch (cause) {
        return gameFailure(kernel, cause);
      }
    },
    release: () => undefined,
  };
}

function withCallbacks(kernel: Kernel, value: unknown, depth: number): unknown {
  if (typeof value === "function") {
    return new GuestFunction(({ returns }) => gameCallback(kernel, value as () => unknown, returns));
  }
  if (typeof value !== "object" || value === null || depth === 0) return value;
  const convert = (inner: unknown): unknown => withCallbacks(kernel, inner, depth - 1);
  if (Array.isArray(value)) return value.map(convert);
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, convert(inner)]));
}

/** The authors of one feature. `stopped` runs when a mod that has used the feature stops. */
export class Authors {
  readonly game: Author = {
    id: "",
    mod: undefined,
    charge: () => undefined,
    reserve: () => () => undefined,
    request: (callback, ...args) => callback.call(...args),
    ask: (callback, ...args) => {
      const outcome = callback.call(...args);
      if (!outcome.ok || !(outcome.value instanceof Promise)) return outcome;
      return outcome.value.then(
        (value) => ({ ok: true, value }),
        (cause: unknown) => gameFailure(this.kernel, cause),
      );
    },
  };

  private readonly kernel: Kernel;
  private readonly byMod = new WeakMap<Mod, Author>();

  constructor(
    host: BaseHost,
    private readonly stopped?: (author: Author) => void,
  ) {
    this.kernel = kernelOf(host);
  }

  of(mod: Mod): Author {
    const known = this.byMod.get(mod);
    if (known) return known;
    const { kernel } = this;
    const author: Author = {
      id: mod.id,
      mod: kernel.full(mod),
      charge: (fuel) => mod.charge(fuel),
      reserve: (what, max, count) => kernel.reserve(mod, what, max, count),
      request: (callback, ...args) => kernel.request(callback, ...args),
      ask: (callback, ...args) => kernel.ask(callback, args, true),
    };
    this.byMod.set(mod, author);
    mod.own(() => this.stopped?.(author));
    return author;
  }

  /** Checks the game's argument by the schema that a mod's would meet. Its functions become callbacks. */
  fromGame<Schema extends z.ZodType>(what: string, schema: Schema, value: unknown): z.output<Schema> {
    const result = schema.safeParse(withCallbacks(this.kernel, value, FUNCTION_DEPTH));
    return result.success
      ? result.data
      : fail("bad-option", `${what}: ${describeIssues(result.error.issues, value)}`);
  }
}
