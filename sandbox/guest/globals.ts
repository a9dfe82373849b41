/** The globals that the language lacks. `console` and timers stand on the capabilities of those names. */
import { makeConsole } from "./console.js";
import { structuredClone } from "./structured-clone.js";
import type { Api } from "./stubs.js";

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
    structuredClone,
    queueMicrotask: (run: () => void) => void resolved.then(() => run()),
  });
}
