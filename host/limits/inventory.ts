import type { LimitTable } from "../../sandbox/limits.js";

export const inventoryLimits = {} as const satisfies LimitTable;
