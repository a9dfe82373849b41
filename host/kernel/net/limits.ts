import type { LimitTable } from "../../../sandbox/limits.js";

export const netLimits = {
  players: [1_000, "Players on one host. Further connections are refused."],
  playerNameChars: [64, "Length of a player's name; the rest is cut."],
  reconnectMs: [15_000, "Game time for which a player whose connection broke is kept, before leaving."],
  requestChars: [16_384, "Size, as JSON, of a client's request, unless the request declares its own."],
  requestsPerSecond: [30, "Requests of one kind from one player, unless the request declares its own rate."],
  pendingRequests: [32, "Asynchronous requests of one player that await their reply."],
  messagesPerSecond: [
    500,
    "Messages of any kind from one player. Four seconds' worth at once ends the link.",
  ],
  unreadChars: [1_048_576, "Text that a client may leave unread before the host holds its changes back."],
  imageBytes: [65_536, "Size of an image that a mod shows to players."],
} as const satisfies LimitTable;
