import type { LimitTable } from "../../../sandbox/limits.js";

export const chatLimits = {
  chatChars: [500, "Length of a chat message, in which an emoji counts as one. A longer one is refused."],
  chatLinesPerMinute: [60, "Chat lines and commands from one player, over time."],
  chatLinesAtOnce: [6, "Chat lines that a player may send in a burst."],
  chatSendsPerSecond: [
    10,
    "Chat messages from one mod in a second of game time. Five times as many may come at once.",
  ],
  chatDataChars: [1_000, "Length of a chat message's `data`, as JSON."],
  chatHistory: [100, "Chat messages that are kept for each player."],
  chatClassesPerMod: [32, "Chat classes of one mod."],
} as const satisfies LimitTable;
