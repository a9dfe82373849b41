import type { LimitTable } from "../../../sandbox/limits.js";

export const kitLimits = {
  commandsPerMod: [128, "Console commands of one mod."],
  commandChars: [2_000, "Length of a command line."],
  commandOutputChars: [4_000, "Length of what a command answers; the rest is cut."],
  exportsPerMod: [256, "Functions that one mod exports."],
  exchangeChars: [32_768, "Size, as JSON, of a shared value, or of what an export gives to another mod."],
  sharedValuesPerMod: [256, "Values that one mod shares."],
  sharedCharsPerMod: [262_144, "Size, as JSON, of all the values that one mod shares."],
  watchersPerMod: [256, "Watchers of shared values and of settings that one mod has."],
  settingChars: [65_536, "Length of the text settings of one mod, for the world or for one player."],
  installedMods: [200, "Mods that the mod manager keeps in the store."],
  installedBytes: [134_217_728, "Size of all the mods that the mod manager keeps in the store, unpacked."],
  uploadBytes: [8_388_608, "Size of a zip that a player sends to the mod manager."],
} as const satisfies LimitTable;
