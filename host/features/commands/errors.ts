export const commandsErrors = {
  "unknown-command": "No console command has this name.",
  "bad-command": "A command line is too long, or its arguments do not match the command's usage.",
} as const;
