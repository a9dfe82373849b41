/**
 * Goes into the script that the build makes of an AssemblyScript file. The compiler's own bindings copy a typed array
 * in, with several calls, and never back. These do it with one call, and bring the changes back.
 */
type Callable = (...args: unknown[]) => unknown;
type Values = Float64Array;

interface Exports {
  memory: WebAssembly.Memory;
  __keep(slot: number, pointer: number): void;
  __lend(slot: number, id: number, bytes: number): number;
}

interface Loan {
  pointer: number;
  values?: Values;
  Type?: Float64ArrayConstructor;
  start?: number;
}

interface Lender {
  lower(Type: Float64ArrayConstructor, id: number, align: number, values: Values | null | undefined): number;
  retain(pointer: number): number;
}

/** `bindings` has the compiler's wrapper of each function that needs one. They are wrapped once more. */
export function lender({ memory, __keep, __lend }: Exports, bindings: Record<string, unknown>): Lender {
  const loans: Loan[] = [];
  let first = 0;
  let words = new Uint32Array(memory.buffer);
  const buffer = (): ArrayBuffer =>
    (words.length > 0 ? words : (words = new Uint32Array(memory.buffer))).buffer;

  for (const [name, { value: call }] of Object.entries(Object.getOwnPropertyDescriptors(bindings))) {
    if (typeof call !== "function") continue;
    bindings[name] = (...args: unknown[]) => {
      const outer = first;
      first = loans.length;
      try {
        const result = (call as Callable)(...args);
        for (let i = first; i < loans.length; i++) {
          const { values, Type, start } = loans[i]!;
          if (Type && values instanceof Type) values.set(new Type(buffer(), start, values.length));
        }
        return result;
      } finally {
        loans.length = first;
        first = outer;
      }
    };
  }

  return {
    lower(Type, id, align, values) {
      if (values === null || values === undefined) return 0;
      if (typeof values !== "object") throw new TypeError(`Expected a ${Type.name}, not a ${typeof values}.`);
      for (let i = first; i < loans.length; i++)
        if (loans[i]!.values === values && loans[i]!.Type === Type) return loans[i]!.pointer;
      const pointer = __lend(loans.length, id, values.length << align) >>> 0;
      const room = buffer();
      const start = words[(pointer >>> 2) + 1]!;
      new Type(room, start, values.length).set(values);
      loans.push({ pointer, values, Type, start });
      return pointer;
    },
    retain(pointer) {
      if (pointer && loans[loans.length - 1]?.pointer !== pointer)
        __keep(loans.push({ pointer }) - 1, pointer);
      return pointer;
    },
  };
}
