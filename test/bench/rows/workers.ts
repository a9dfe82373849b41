import { createGrids } from "modyard";
import type { MeasureRow } from "../row.js";
import { median, timeInTurns } from "../timing.js";

const SIZES = [1, 4, 16, 64, 256, 1024];
const ITEMS_PER_GRID = 64;

const roundTrip: MeasureRow = {
  name: "workers.trip",
  work: "a batch of one query, on a worker",
  browser: true,
  async measure({ budgetMs }) {
    const starts = [];
    let grids;
    const ask = () => grids.fitBatch([{ grid: grids.create(10, 6), items: [[2, 2]] }]);
    for (let i = 0; i < 5; i++) {
      await grids?.close();
      grids = await createGrids({ workers: { count: 1 } });
      const start = performance.now();
      await ask();
      starts.push(performance.now() - start);
    }
    const repeat = async (count) => {
      for (let i = 0; i < count; i++) await ask();
    };
    const [trip] = await timeInTurns([repeat], budgetMs / 2);
    await grids.close();
    return [
      { label: "round trip", value: trip.medianMs * 1000, unit: "µs" },
      { label: "first trip, which starts the worker", value: median(starts), unit: "ms" },
    ];
  },
};

/** What `fitBatch` does, through the calls that answer at once. */
function fitHere({ grid, items }) {
  const copy = grid.clone();
  return items.map(([width, height]) => {
    const place = copy.firstFit(width, height);
    if (place) copy.fill(place.x, place.y, width, height);
    return place;
  });
}

/** Stands still while this thread waits, which is when a game would do its own work. */
const busyMs = () => performance.eventLoopUtilization().active;

const breakEven: MeasureRow = {
  name: "workers.batch",
  work: `${ITEMS_PER_GRID} items into each of a batch of grids: how much less of this thread's time it takes with a worker`,
  checks: true,
  async measure({ random, budgetMs, mode }) {
    const grids = await createGrids({ workers: { count: 1 } });
    const upTo = (most: number) => 1 + Math.floor(random() * most);
    const figures = [];
    for (const side of [16, 64, 256]) {
      const requests = Array.from({ length: SIZES.at(-1) }, () => ({
        grid: grids.create(side, side),
        items: Array.from({ length: ITEMS_PER_GRID }, () => [upTo(side / 4), upTo(side / 4)] as const),
      }));
      const sample = requests.slice(0, 64);
      if (JSON.stringify(await grids.fitBatch(sample)) !== JSON.stringify(sample.map(fitHere))) {
        throw new Error("A worker's answers differ from this thread's.");
      }
      if (mode === "check") continue;
      let paysFrom;
      for (const size of SIZES) {
        let next = 0;
        const batch = () => requests.slice((next = (next + size) % requests.length), next + size);
        const repeating = (run) => async (count) => {
          for (let i = 0; i < count; i++) await run(batch());
        };
        const sides = [repeating((part) => part.map(fitHere)), repeating(grids.fitBatch)];
        const [here, there] = await timeInTurns(sides, budgetMs / 18, busyMs);
        const value = here.medianMs / there.medianMs;
        figures.push({ label: `${side}×${side}, ${size * ITEMS_PER_GRID} queries`, value, unit: "×" });
        paysFrom = value >= 1 ? (paysFrom ?? size * ITEMS_PER_GRID) : undefined;
      }
      if (paysFrom)
        figures.push({ label: `${side}×${side}, a worker pays from`, value: paysFrom, unit: "queries" });
    }
    await grids.close();
    return figures;
  },
};

export default [roundTrip, breakEven];
