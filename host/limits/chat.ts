import type { LimitTable } from "../../sandbox/limits.js";

export const chatLimits = {} as const satisfies LimitTable;
