import type { LimitTable } from "../../sandbox/limits.js";

export const storeLimits = {} as const satisfies LimitTable;
