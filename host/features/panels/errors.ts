export const panelsErrors = {
  "bad-panel":
    "A panel's description has an unknown control, a wrong property, or a control in the wrong place.",
  "not-open": "The panel cannot be updated, since nobody has it open.",
  "stale-panel": "The panel has changed or closed since, or the control is hidden or disabled.",
  "no-such-control": "The player is shown no control with this label, or more than one.",
} as const;
