/**
 * What a mod's WebAssembly costs. Instructions are priced in 256ths of a unit of fuel, each by its worst case, so that
 * no module takes much more than 30 ns for a unit. Changing a price changes what released mods can afford.
 */
export const FRACTION_BITS = 8;

export const PRICE = {
  /** A constant, or reading or writing a local. */
  trivial: 1,
  simple: 4,
  /** Multiplying, and most arithmetic on floats. */
  slow: 12,
  convert: 20,
  divide: 64,
  /** It is mispredicted half the time at worst. */
  branch: 28,
  branchTable: 70,
  call: 30,
  callIndirect: 100,
  /** One check of the meter. */
  charge: 16,
  /** Some instructions are calls into the platform's runtime. */
  platformCall: 1024,
  bulkByte: 3,
} as const;

/** A load whose address may depend on another load's result costs 8 of these; see `accessPrice`. */
export const ACCESSES = { load: 8, store: 2, overlapping: 1 } as const;

/** The price of an eighth of a load. The larger the memory, the further out in the caches a load may have to go. */
export function accessPrice(memoryBytes: number): number {
  const mebibytes = memoryBytes / 2 ** 20;
  // The nearer caches end within the first megabyte. Past a few, finding the page misses too.
  const misses = 4.5 * Math.min(mebibytes, 1) + 2.5 * mebibytes + 8 * Math.max(mebibytes - 3, 0);
  return Math.min(Math.floor(6 + misses), 200);
}

/** What the host's own work for a module costs, in whole units of fuel. */
export const FUEL = {
  crossing: 20,
  request: 100,
  tableEntry: 10,
  bytesPerUnit: 16,
  /** Zeroing, and the page faults of first use. */
  newBytesPerUnit: 10,
  module: 30_000,
  instance: 22_000,
  /** The platform compiles a piece of glue for each signature that crosses between it and a module. */
  signature: 15_000,
  readByte: 3,
  readFunction: 500,
  compileByte: 4,
  compileFunction: 1_100,
} as const;

/**
 * Addresses of 64-bit gauges in the unused start of the engine's memory. No address of a module's reaches them. The host
 * fills them from the engine's own counter whenever a module is entered, so nothing that a script does there counts.
 */
export const GAUGE = {
  fuel: 16,
  /** The bytes of stack left in the high word. The low word says which function is running. */
  frame: 24,
  accessPrice: 32,
} as const;

/** Stack is counted by an estimate of each frame, which is the same on every platform and well within the real stack. */
export const STACK_BYTES = 384 * 1024;
export const FUNCTION_BITS = 20;
