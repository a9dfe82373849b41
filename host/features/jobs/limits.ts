import type { LimitTable } from "../../../sandbox/limits.js";

export const jobsLimits = {
  jobFuel: [500_000_000, "Fuel for one job, and as much again for loading its file. At most 1,000,000,000."],
  jobMemoryMiB: [64, "The most memory of one job's instance. At least 16."],
} as const satisfies LimitTable;
