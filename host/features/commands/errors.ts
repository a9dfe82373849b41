export const kitErrors = {
  "unknown-command": "No console command has this name.",
  "bad-command": "A command line is too long, or its arguments do not match the command's usage.",
  "not-allowed": "The game does not let this player do that.",
  "unknown-export": "The mod is running, but exports no function of this name.",
  "unknown-setting": "The mod's manifest declares no setting of this name.",
  "bad-setting":
    "A value does not fit its setting. As a warning: a saved value no longer does, so it is kept and the default is used.",
  "needs-grant": "The mod asks for a permission that has been neither granted nor declined.",
  "not-managed":
    "The mod came with the game, or the game loaded it itself, so the mod manager cannot do this to it.",
  "bad-upload": "The zip being sent was replaced by another, or its parts came out of order. Send it again.",
} as const;
