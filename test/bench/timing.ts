/** Short, so that most samples escape being interrupted by another process. */
const SAMPLE_MS = 1;
const WARM_UP_SHARE = 0.25;
const MIN_SAMPLES = 3;
/** An operation that takes this many times the budget is timed only once. */
const LONG_BUDGETS = 3;

type Operation = (count: number) => unknown;

export interface Timing {
  /** For one operation. */
  medianMs: number;
  /** The distance between the quartiles, as a share of the median. */
  spread: number;
  samples: number;
}

/** Holds each result, so that the compiler cannot drop the work behind it. */
export let sink: unknown;

export function quantile(values: readonly number[], share: number) {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (sorted.length - 1) * share;
  const below = sorted[Math.floor(at)];
  return below + (sorted[Math.ceil(at)] - below) * (at % 1);
}

export const median = (values: readonly number[]) => quantile(values, 0.5);

async function timeOne(operation: Operation, count: number, clock: () => number) {
  const start = clock();
  sink = operation(count);
  if (sink instanceof Promise) sink = await sink;
  return (clock() - start) / count;
}

/** Times operations in turns, reversing their order each round, so that a drifting machine treats them alike. */
export async function timeInTurns(
  operations: Operation[],
  budgetMs: number,
  clock = () => performance.now(),
): Promise<Timing[]> {
  const sides = operations.map((operation) => ({ operation, count: 1, times: [] as number[] }));
  const start = performance.now();
  do {
    for (const side of sides) {
      const ms = await timeOne(side.operation, side.count, clock);
      side.count = Math.min(Math.ceil(SAMPLE_MS / ms), side.count * 4);
      // An operation that outlasts the budget has warmed itself up.
      if (ms > budgetMs) side.times.push(ms);
    }
  } while (performance.now() - start < budgetMs * WARM_UP_SHARE);

  const isShort = ({ times }) => times.length < MIN_SAMPLES && (times[0] ?? 0) < budgetMs * LONG_BUDGETS;
  for (let round = 0; ; round++) {
    const wanted = performance.now() - start < budgetMs ? sides : sides.filter(isShort);
    if (wanted.length === 0) break;
    for (const side of round % 2 ? wanted.toReversed() : wanted) {
      side.times.push(await timeOne(side.operation, side.count, clock));
    }
  }
  return sides.map(({ times }) => ({
    medianMs: median(times),
    spread: (quantile(times, 0.75) - quantile(times, 0.25)) / median(times),
    samples: times.length,
  }));
}
