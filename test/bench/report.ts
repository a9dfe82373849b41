import { availableParallelism, cpus } from "node:os";
import type { Figure, RatioRow, Row } from "./row.js";
import type { Outcome, Timed } from "./run-row.js";

/** What `--json` prints. */
export class Report {
  machine = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, Node ${process.version}`;
  results: Result[] = [];
  figures: (Figure & { name: string; work: string })[] = [];
  agreed: string[] = [];
  skipped: { name: string; why: string }[] = [];
  failures: { name: string; error: string }[] = [];

  /** `larger` is the same row at ten times its size. */
  add(name: string, row: Row, outcome: Outcome, larger?: Outcome) {
    if ("error" in outcome) this.failures.push({ name, error: outcome.error });
    else if ("skipped" in outcome) this.skipped.push({ name, why: outcome.skipped });
    else if ("agreed" in outcome) this.agreed.push(name);
    else if ("figures" in outcome) {
      this.figures.push(...outcome.figures.map((figure) => ({ name, work: row.work, ...figure })));
    } else {
      if (larger && "error" in larger) this.add(`${name} at ten times its size`, row, larger);
      this.results.push(
        resultOf(name, row as RatioRow, outcome, larger && "modyard" in larger ? larger : undefined),
      );
    }
  }
}

export type Result = ReturnType<typeof resultOf>;

function resultOf(name: string, { work, baseline, target }: RatioRow, timed: Timed, larger?: Timed) {
  return {
    name,
    work,
    baseline,
    ratio: timed.baseline.medianMs / timed.modyard.medianMs,
    target,
    times: { modyard: timed.modyard, baseline: timed.baseline },
    tenTimes: larger && {
      ratio: larger.baseline.medianMs / larger.modyard.medianMs,
      timeGrowth: larger.modyard.medianMs / timed.modyard.medianMs,
      memoryBytes: [timed.memoryBytes, larger.memoryBytes],
    },
  };
}
