import type { LimitTable } from "../../../sandbox/limits.js";

export const patchesLimits = {
  patchValuesPerMod: [
    600_000,
    "Size of all of one mod's patches. A row counts 20, and each value in it or 32 characters of text 1.",
  ],
  patchesPerRow: [8, "Patches of one mod for one row."],
  rowIdChars: [600, "Length of a row's id."],
} as const satisfies LimitTable;
