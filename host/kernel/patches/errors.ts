export const patchesErrors = {
  "unknown-row":
    "The patch changes or removes a row that the table does not have, and is not a whole new row.",
  "broken-reference": "The patch refers to a row or an asset that is not there. It was not applied.",
  "row-in-use": "The patch removes a row that another refers to. It was not applied.",
  "game-locked": "The game does not let mods change this row or field. The patch was not applied.",
} as const;
