export const settingsErrors = {
  "unknown-setting": "The mod's manifest declares no setting of this name.",
  "bad-setting":
    "A value does not fit its setting. As a warning: a saved value no longer does, so it is kept and the default is used.",
} as const;
