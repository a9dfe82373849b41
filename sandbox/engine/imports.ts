/** Replacements for those imports of the engine that would show it the real world. The names are minified. */

/** Thrown through the engine to end it. Its instance must not run again, nor be disposed. */
export class EngineStop extends Error {
  constructor(readonly reason: "out-of-memory" | "dropped") {
    super(reason);
  }
}

/** `onGrowth` must replace every view of the memory. */
export function sealedImports(
  stock: WebAssembly.ModuleImports,
  memory: WebAssembly.Memory,
  nowMs: () => number,
  onGrowth: () => void,
): WebAssembly.ModuleImports {
  const clear = (address: number, bytes: number): void =>
    void new Uint8Array(memory.buffer, address, bytes).fill(0);
  const abort = (): never => {
    throw new Error("the engine aborted");
  };
  return {
    ...stock,
    // emscripten_date_now
    p: nowMs,
    // localtime: the engine reads only the offset from UTC, which it is to find 0.
    m: (_seconds: bigint, time: number) => clear(time, 40),
    // tzset
    n: () => undefined,
    // environ_sizes_get and environ_get: the user's language would shift the heap, and with it what scripts cost.
    f: (count: number, bytes: number) => (clear(count, 4), clear(bytes, 4), 0),
    e: () => 0,
    // emscripten_resize_heap
    k: (bytes: number) => {
      if (!(stock.k as (bytes: number) => boolean)(bytes)) throw new EngineStop("out-of-memory");
      onGrowth();
      return 1;
    },
    // assert_fail and abort, which would otherwise print to the game's console
    b: abort,
    q: abort,
  };
}
