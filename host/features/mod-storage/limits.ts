import type { LimitTable } from "../../../sandbox/limits.js";

export const modStorageLimits = {
  storageCharsPerMod: [1_048_576, "Size of one mod's `storage`: its keys, and its values as JSON."],
  storageKeysPerMod: [10_000, "Keys in one mod's `storage`."],
} as const satisfies LimitTable;
