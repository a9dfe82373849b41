import type { LimitTable } from "../../../sandbox/limits.js";

export const settingsLimits = {
  settingChars: [65_536, "Length of the text settings of one mod, for the world or for one player."],
} as const satisfies LimitTable;
