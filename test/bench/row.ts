/**
 * What a file in rows/ exports by default: a row, or a list of them. Each row runs in a process of its own, with
 * `gc()` exposed, against the built package: import it as "modyard". Do the work in `setUp` or `measure`, not at
 * the top of the file, since every file is imported to list its rows. Put shared code outside rows/.
 */
export type Row = RatioRow | MeasureRow;

export interface Context {
  /** `check` only compares answers, and `quick` has little time: choose smaller workloads for both where needed. */
  mode: "full" | "quick" | "check";
  /** How long the harness samples a ratio row, and about how long `measure` should take: 0.8 s if quick, else 5. */
  budgetMs: number;
  /** 1, or 10 in the second run of a row that `scales`. */
  scale: number;
  /** Seeded, so the same workload is made on every run: from 0 up to 1. */
  random(): number;
  /** Real files, by their path in `MODYARD_CORPUS`. Absent if that is unset, and in the browser. */
  corpus?: { list(folder: string): string[]; read(file: string): Uint8Array };
}

interface Common {
  /** Dotted, such as "fit.small". */
  name: string;
  /** The workload, in a few words. */
  work: string;
  /** Whether `--browser` runs it too. Its file must then import nothing of Node's. */
  browser?: boolean;
  /** Whether it is left out where there is no corpus. */
  needsCorpus?: boolean;
}

/** Times Modyard beside a baseline. The ratio is the baseline's time over Modyard's. */
export interface RatioRow extends Common {
  baseline: string;
  /** The ratio to reach. `--quick` without a filter runs only the rows that have one: each should take under 2.5 s in all. */
  target?: number;
  /** Whether `setUp` multiplies the work of one operation by `scale`. A full run then reports how time and memory grow. */
  scales?: boolean;
  /** Gives `{ skipped: why }` if an optional peer is not installed. */
  setUp(context: Context): Contest | Skipped | Promise<Contest | Skipped>;
}

export interface Contest {
  /** Both sides' answers to the same inputs, as plain data or typed arrays. Nothing is timed unless they are equal. */
  answers(): Answers | Promise<Answers>;
  /**
   * Does the operation `count` times, on inputs that change each time. Return something that depends on the results,
   * so that the work cannot be optimised away. The harness chooses `count`, and takes at least 3 samples of each
   * side after a warm-up: keep one operation under about 300 ms in quick mode.
   */
  modyard(count: number): unknown;
  baseline(count: number): unknown;
  close?(): unknown;
}

export interface Answers {
  modyard: unknown;
  baseline: unknown;
}

export interface Skipped {
  skipped: string;
}

/** Reports plain figures: a latency, a size, a share. Throw if an answer is wrong. */
export interface MeasureRow extends Common {
  /** Whether `--check` runs it, because it verifies answers. It should be brief in that mode. */
  checks?: boolean;
  measure(context: Context): Figure[] | Skipped | Promise<Figure[] | Skipped>;
}

export interface Figure {
  label: string;
  value: number;
  /** Such as "ms", "MB" or "%". */
  unit: string;
  /** The figure to reach, if there is one. */
  atMost?: number;
  atLeast?: number;
}
