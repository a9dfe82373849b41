export const kitErrors = {
  "unknown-command": "No console command has this name.",
  "bad-command": "A command line is too long, or its arguments do not match the command's usage.",
  "not-allowed": "The game does not let this player do that.",
} as const;
