import type { LimitTable } from "../../../sandbox/limits.js";

export const storeLimits = {
  writeDelayMs: [50, "How long changes are gathered before they are written, unless `flush` is called."],
  storeWaitMs: [10_000, "How long a read, `flush` or `close` waits for a failing store before it rejects."],
} as const satisfies LimitTable;
