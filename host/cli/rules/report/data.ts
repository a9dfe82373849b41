/** What the report's page is given. Paths are already text. */
export interface ReportData {
  title: string;
  /** Sentences about how it was made. */
  notes: string[];
  problems: string[];
  times: number[];
  plots: Plot[];
  events: { kind: string; path: string; label: string; perRun: string; perInterval: number[] }[];
  firstRun: { time: number; kind: string; path: string; text: string }[];
  neverTaken: { mutator: string; path: string; line: number }[];
}

/** One or more fields that behaved alike. */
export interface Plot {
  module: string;
  paths: string[];
  line: number;
  /** Lines are shares of the runs, rather than values. */
  shares: boolean;
  lines: { label: string; mean: (number | null)[] }[];
  /** For a number. */
  spread?: Record<"min" | "max" | "deviation", (number | null)[]>;
}

export function clock(seconds: number): string {
  const rest = Number((seconds % 60).toFixed(3));
  return `${Math.floor(seconds / 60)}:${rest < 10 ? "0" : ""}${rest}`;
}
