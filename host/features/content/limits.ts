import type { LimitTable } from "../../../sandbox/limits.js";

export const contentLimits = {
  dataBytes: [4_194_304, "Size of all the files with which one mod patches tables."],
  rowsPerCall: [
    1_000,
    "Rows that a running mod patches or reads in one call. While it starts, there is no limit.",
  ],
  patchCallsPerMod: [1_000, "Calls of `content.patch` by one mod that are in force."],
  settingPatchValues: [
    60_000,
    "Size of one mod's patches that depend on a setting, counted as for `patchValuesPerMod`.",
  ],
  assetBytes: [16_777_216, "Size of one asset."],
  assetPixels: [16_777_216, "Pixels of one image, or of all the images in one model."],
  pixelsPerMod: [134_217_728, "Pixels of all of one mod's assets."],
  localeBytes: [4_194_304, "Size of all of one mod's locale files."],
  messagesPerMod: [50_000, "Messages of one mod, in all languages together."],
  messageChars: [4_000, "Length of one message, and of the text that it gives."],
  placeholdersPerTick: [10_000, "Values that are filled into one mod's messages for players in one tick."],
  downloadBytesPerSecond: [4_194_304, "Content that one player downloads in a second."],
  hostDownloadBytesPerSecond: [16_777_216, "Content that all players together download in a second."],
} as const satisfies LimitTable;
