import type { LimitTable } from "../../sandbox/limits.js";

export const rulesLimits = {} as const satisfies LimitTable;
