import type { LimitTable } from "../../../sandbox/limits.js";

export const hudLimits = {
  barsPerMod: [16, "Bars of one mod that everyone sees; and again, that each player alone sees."],
  notificationsShown: [8, "Notifications that a player sees at once. A further one replaces the oldest."],
  notificationsPerSecond: [
    5,
    "Notifications from one mod to one player in a second of game time; four times as many at once.",
  ],
  menusPerMod: [64, "Menus of one mod."],
  menuChars: [131_072, "Size of the text and icons of one menu."],
  promptsPerMod: [2_000, "World prompts of one mod."],
  promptsShown: [12, "World prompts of one mod, or of the game, that a player sees at once: the nearest."],
  promptChecksPerTick: [
    100_000,
    "Distance checks for prompts in one tick. Players not reached go first in the next.",
  ],
  temporaryPromptMs: [
    10_000,
    "Game time after which a temporary prompt goes, if nobody sees it and it is not set again.",
  ],
  hudConditionMs: [
    250,
    "How often the `visible` and `enabled` conditions of what is on screen are asked again.",
  ],
} as const satisfies LimitTable;
