import type { LimitTable } from "../../../sandbox/limits.js";

export const gridLimits = {
  gridRectanglesPerCall: [
    1_024,
    "Grids, taken rectangles and items, in all, in one call of a mod to `grid`.",
  ],
  gridJobsPerMod: [8, "Batches and packings of one mod that are under way. They run one at a time."],
  packIterationsPerJob: [
    50_000,
    "Iterations that a mod may ask for in one packing: about 150 ms of a worker.",
  ],
} as const satisfies LimitTable;
