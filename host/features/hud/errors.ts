export const hudErrors = {
  "unknown-menu": "The mod, or the game, has defined no menu with this id.",
  "not-offered": "The menu item, prompt option or action is gone, hidden, disabled or has changed.",
  "too-far": "The player is not within the prompt's interaction distance.",
} as const;
