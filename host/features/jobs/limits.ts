import type { LimitTable } from "../../../sandbox/limits.js";

export const jobsLimits = {
  jobFuel: [500_000_000, "Fuel for one job, and as much again for loading its file. At most 1,000,000,000."],
  jobResultFuel: [
    1_000_000,
    "Fuel for reading the results of a mod's jobs in one tick. It is not the mod's own. Less than 80,000 counts as that.",
  ],
  jobMemoryMiB: [64, "The most memory of one job's instance. At least 16."],
} as const satisfies LimitTable;
