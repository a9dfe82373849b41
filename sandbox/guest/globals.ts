/** `console` and timers, on top of the capabilities of those names. */
import { inspect } from "./inspect.js";
import type { Api } from "./stubs.js";

const LEVELS = { log: "info", info: "info", debug: "debug", trace: "debug", warn: "warn", error: "error" };

/** Longer text is cut before it is copied, so that a long line is not an error. */
const MAX_LINE_CHARS = 32_768;

function makeConsole(api: Api): object {
  const methods: Record<string, (...values: unknown[]) => void> = {};
  for (const [name, level] of Object.entries(LEVELS)) {
    methods[name] = (...values) => {
      let text = "";
      for (let i = 0; i < values.length; i++) text += (i > 0 ? " " : "") + inspect(values[i]);
      api.console!.write!(level, text.length > MAX_LINE_CHARS ? text.slice(0, MAX_LINE_CHARS) : text);
    };
  }
  methods.dir = methods.table = methods.log!;
  methods.assert = (holds, ...values) => void (holds || methods.error!("Assertion failed", ...values));
  return methods;
}

function makeTimers(api: Api): object {
  const cancels: Record<number, (() => void) | undefined> = {};
  let lastId = 0;
  const set =
    (repeats: boolean) =>
    (run: (...args: unknown[]) => unknown, delayMs?: number, ...args: unknown[]) => {
      if (typeof run !== "function") throw new TypeError("A timer needs a function.");
      const id = ++lastId;
      const fire = (): unknown => {
        if (!repeats) delete cancels[id];
        return run(...args);
      };
      cancels[id] = api.timers!.start!(fire, Math.min(Number(delayMs) || 0, 2 ** 53), repeats) as () => void;
      return id;
    };
  const clear = (id: number): void => {
    cancels[id]?.();
    delete cancels[id];
  };
  return { setTimeout: set(false), setInterval: set(true), clearTimeout: clear, clearInterval: clear };
}

export function installGlobals(api: Api): void {
  const resolved = Promise.resolve();
  Object.assign(globalThis, makeTimers(api), {
    console: makeConsole(api),
    queueMicrotask: (run: () => void) => void resolved.then(() => run()),
  });
}
