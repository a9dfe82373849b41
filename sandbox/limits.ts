/** A limit's default and the sentence that docs/reference/limits.md gives it. The name carries the unit. */
export type LimitTable = Record<string, readonly [value: number, meaning: string]>;

export const sandboxLimits = {
  memoryMiB: [32, "The most memory of one mod's instance, of which the engine keeps about 1.3. At least 16."],
  sourceBytes: [1_000_000, "Size of one script."],
  valueChars: [262_144, "Size, as JSON, of the arguments or the result of one call across the sandbox."],
  valueDepth: [32, "Nesting of a value that crosses the sandbox."],
  callbacksPerMod: [10_000, "Functions of one mod that the host holds at once."],
} as const satisfies LimitTable;

export type SandboxLimits = Readonly<Record<keyof typeof sandboxLimits, number>>;
