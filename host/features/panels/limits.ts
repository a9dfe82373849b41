import type { LimitTable } from "../../../sandbox/limits.js";

export const panelsLimits = {
  panelsPerMod: [8, "Panels of one mod that everyone sees; and again, that each player alone sees."],
  panelControls: [1_000, "Controls in one panel, counting rows, columns and texts."],
  panelChars: [524_288, "Size, as JSON, of one panel with its images."],
  panelCharsPerMod: [16_777_216, "Size of all of one mod's panels, for all players together."],
} as const satisfies LimitTable;
