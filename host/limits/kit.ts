import type { LimitTable } from "../../sandbox/limits.js";

export const kitLimits = {} as const satisfies LimitTable;
