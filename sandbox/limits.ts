/** A limit's default and the sentence that docs/reference/limits.md gives it. The name carries the unit. */
export type LimitTable = Record<string, readonly [value: number, meaning: string]>;

export const sandboxLimits = {
  memoryMiB: [32, "The most memory of one mod's instance, of which the engine keeps about 1.3. At least 16."],
  sourceBytes: [1_000_000, "Size of one script, not counting WebAssembly that it holds as base64."],
  valueChars: [262_144, "Size, as JSON, of the arguments or the result of one call across the sandbox."],
  valueBytes: [8_388_608, "Size of the typed arrays that cross as bytes in one call, in each direction."],
  valueDepth: [32, "Nesting of a value that crosses the sandbox."],
  callbacksPerMod: [10_000, "Functions of one mod that the host holds at once."],
  collectorFuel: [
    500_000,
    "Work that collecting a mod's garbage may take in a tick, on average; likewise growing and freeing its large tables. It is not the mod's fuel.",
  ],
  wasmBytes: [8_388_608, "Size of all the WebAssembly that a mod compiles between its start and its stop."],
  wasmModules: [
    512,
    "WebAssembly modules that a mod compiles in that time; likewise, instances that it makes.",
  ],
  wasmTableEntries: [65_536, "Entries in all of a mod's WebAssembly tables."],
} as const satisfies LimitTable;

export type SandboxLimits = Readonly<Record<keyof typeof sandboxLimits, number>>;
