/** Replacements for those imports of the engine that would show it the real world. The names are minified. */

/** Thrown through the engine to end it. Its instance must not run again, nor be disposed. */
export class EngineStop extends Error {
  constructor(readonly reason: "out-of-memory" | "dropped") {
    super(reason);
  }
}

export function sealedImports(memory: WebAssembly.Memory, nowMs: () => number): WebAssembly.ModuleImports {
  const words = new Int32Array(memory.buffer);
  const abort = (): never => {
    throw new Error("the engine aborted");
  };
  return {
    // emscripten_date_now
    p: nowMs,
    // localtime: the engine reads only the offset from UTC, which it is to find 0.
    m: (_seconds: bigint, time: number) => void words.fill(0, time >> 2, (time >> 2) + 10),
    // tzset
    n: () => undefined,
    // environ_sizes_get and environ_get: the user's language would shift the heap, and with it what scripts cost.
    f: (count: number, bytes: number) => (words[count >> 2] = words[bytes >> 2] = 0),
    e: () => 0,
    // emscripten_resize_heap
    k: () => {
      throw new EngineStop("out-of-memory");
    },
    // assert_fail and abort, which would otherwise print to the game's console
    b: abort,
    q: abort,
  };
}
