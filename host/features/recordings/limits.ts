import type { LimitTable } from "../../../sandbox/limits.js";

export const recordingsLimits = {
  recordingBytes: [
    67_108_864,
    "Size of what one recording holds beside the mod's files, before it is compressed. Later calls are left out.",
  ],
} as const satisfies LimitTable;
