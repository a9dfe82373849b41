import type { LimitTable } from "../../sandbox/limits.js";

export const hudLimits = {} as const satisfies LimitTable;
