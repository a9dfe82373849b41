import type { LimitTable } from "../../../sandbox/limits.js";

export const patchesLimits = {
  patchValuesPerMod: [
    600_000,
    "Size of all of one mod's patches. A row counts 20, a field 3, and a list's entry or 32 characters of text 1.",
  ],
  rowValues: [5_000, "Size of one row after patching, counted in the same way."],
  brokenReferencesPerMod: [
    1_000,
    "Patches of one mod that are left out over a reference. With more, it is stopped.",
  ],
  patchesPerRow: [8, "Patches of one mod for one row."],
  rowIdChars: [600, "Length of a row's id."],
} as const satisfies LimitTable;
