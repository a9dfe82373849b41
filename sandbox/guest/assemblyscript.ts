/**
 * Goes into the script that the build makes of an AssemblyScript file. The compiler's own bindings copy a typed array
 * in, with several calls, and never back. These do it with one call, and bring the changes back.
 */
import { RUNNING_KEY } from "../wasm/protocol.js";

type Values = Float64Array;

interface Exports {
  memory: WebAssembly.Memory;
  __lend(id: number, bytes: number): number;
  __tidy(): void;
}

/** A call that ran out of fuel has skipped its `finally`, so only the host can tell whether it is still under way. */
const isRunning = (globalThis as unknown as Record<symbol, () => boolean>)[Symbol.for(RUNNING_KEY)]!;

interface Loan {
  pointer: number;
  values: Values;
  Type: Float64ArrayConstructor;
  start: number;
}

interface Lender {
  exports: Record<string, unknown>;
  lower(Type: Float64ArrayConstructor, id: number, align: number, values: Values | null | undefined): number;
}

/** `bindings` has the exports, with the compiler's wrapper for each function that needs one. */
export function lender({ memory, __lend, __tidy }: Exports, bindings: Record<string, unknown>): Lender {
  /** Those of the innermost call under way. */
  let loans: Loan[] | undefined;
  let { buffer } = memory;
  let words = new Uint32Array(buffer);

  function refresh(): void {
    ({ buffer } = memory);
    words = new Uint32Array(buffer);
  }

  const lending =
    (call: (...args: unknown[]) => unknown) =>
    (...args: unknown[]): unknown => {
      const outer = loans && isRunning() ? loans : undefined;
      if (!outer) __tidy();
      const own: Loan[] = (loans = []);
      try {
        const result = call(...args);
        if (words[0] === undefined) refresh();
        for (let i = 0; i < own.length; i++) {
          const { values, Type, start } = own[i]!;
          if (values instanceof Type) values.set(new Type(buffer, start, values.length));
        }
        return result;
      } finally {
        loans = outer;
      }
    };

  const exports: Record<string, unknown> = {};
  for (const name in bindings) {
    const value = bindings[name];
    exports[name] = typeof value === "function" ? lending(value as () => unknown) : value;
  }

  return {
    exports,
    lower(Type, id, align, values) {
      if (values === null || values === undefined) return 0;
      if (typeof values !== "object") throw new TypeError(`Expected a ${Type.name}, not a ${typeof values}.`);
      const own = loans ?? [];
      for (let i = 0; i < own.length; i++)
        if (own[i]!.values === values && own[i]!.Type === Type) return own[i]!.pointer;
      const { length } = values;
      const pointer = __lend(id, length << align);
      if (words[0] === undefined) refresh();
      const start = words[(pointer >>> 2) + 1]!;
      new Type(buffer, start, length).set(values);
      own[own.length] = { pointer, values, Type, start };
      return pointer;
    },
  };
}
