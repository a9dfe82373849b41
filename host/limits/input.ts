import type { LimitTable } from "../../sandbox/limits.js";

export const inputLimits = {} as const satisfies LimitTable;
