import type { LimitTable } from "../../../sandbox/limits.js";

export const betweenModsLimits = {
  exportsPerMod: [256, "Functions that one mod exports."],
  exchangeChars: [32_768, "Size, as JSON, of a shared value, or of what an export gives to another mod."],
  sharedValuesPerMod: [256, "Values that one mod shares."],
  sharedCharsPerMod: [262_144, "Size, as JSON, of all the values that one mod shares."],
  watchersPerMod: [256, "Watchers of shared values and of settings that one mod has."],
} as const satisfies LimitTable;
