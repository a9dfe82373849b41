import type { LimitTable } from "../../sandbox/limits.js";

export const textLimits = {} as const satisfies LimitTable;
