import type { LimitTable } from "../../sandbox/limits.js";

export const netLimits = {} as const satisfies LimitTable;
