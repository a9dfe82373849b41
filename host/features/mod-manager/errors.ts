export const modManagerErrors = {
  "needs-grant": "The mod asks for a permission that has been neither granted nor declined.",
  "not-managed":
    "The mod came with the game, or the game loaded it itself, so the mod manager cannot do this to it.",
  "bad-upload": "The zip being sent was replaced by another, or its parts came out of order. Send it again.",
} as const;
