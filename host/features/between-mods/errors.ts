export const betweenModsErrors = {
  "unknown-export": "The mod is running, but exports no function of this name.",
} as const;
