import type { LimitTable } from "../../sandbox/limits.js";

export const coreLimits = {} as const satisfies LimitTable;
