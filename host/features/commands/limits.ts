import type { LimitTable } from "../../../sandbox/limits.js";

export const commandsLimits = {
  commandsPerMod: [128, "Console commands of one mod."],
  commandChars: [2_000, "Length of a command line."],
  commandOutputChars: [4_000, "Length of what a command answers; the rest is cut."],
} as const satisfies LimitTable;
