import type { Figure } from "./row.js";
import type { Report } from "./report.js";
import type { Timing } from "./timing.js";

export interface Table {
  title: string;
  head: string[];
  rows: string[][];
}

const TIME_UNITS = { s: 1e3, ms: 1, µs: 1e-3, ns: 1e-6 };

export const rounded = (value: number) =>
  String(Number(value.toPrecision(value >= 1000 ? 6 : value >= 90 ? 4 : 3)));

function time({ medianMs, spread }: Timing) {
  const [unit, size] = Object.entries(TIME_UNITS).find(([, ms]) => medianMs >= ms) ?? ["ns", 1e-6];
  return `${rounded(medianMs / size)} ${unit} ±${Math.round(spread * 50)}%`;
}

function goal({ value, atMost, atLeast }: Pick<Figure, "value" | "atMost" | "atLeast">) {
  if (atMost !== undefined) return `≤ ${atMost}${value <= atMost ? "" : " MISSED"}`;
  return atLeast === undefined ? "" : `≥ ${atLeast}${value >= atLeast ? "" : " MISSED"}`;
}

/** The report as tables of text, for the terminal and the page alike. */
export function tablesOf({ results, figures, agreed, skipped, failures }: Report): Table[] {
  const tables = [
    {
      title: "Median time of one operation, ± half the distance between the quartiles",
      head: ["name", "Modyard", "baseline", "ratio", "to reach", "baseline is"],
      rows: results.map(({ name, times, ratio, target, baseline }) => [
        name,
        time(times.modyard),
        time(times.baseline),
        rounded(ratio),
        goal({ value: ratio, atLeast: target }),
        baseline,
      ]),
    },
    {
      title: "At ten times the size",
      head: ["name", "Modyard's time", "ratio", "memory of both sides"],
      rows: results
        .filter(({ tenTimes }) => tenTimes)
        .map(({ name, tenTimes }) => [
          name,
          `× ${rounded(tenTimes.timeGrowth)}`,
          rounded(tenTimes.ratio),
          `${tenTimes.memoryBytes.map((bytes) => (bytes / 1e6).toFixed(1)).join(" → ")} MB`,
        ]),
    },
    {
      title: "Figures",
      head: ["name", "figure", "value", "to reach"],
      rows: figures.map((figure) => [
        figure.name,
        figure.label,
        `${rounded(figure.value)} ${figure.unit}`,
        goal(figure),
      ]),
    },
    { title: "Answers agree", head: ["name"], rows: agreed.map((name) => [name]) },
    { title: "Skipped", head: ["name", "why"], rows: skipped.map(({ name, why }) => [name, why]) },
    { title: "Failed", head: ["name", "error"], rows: failures.map(({ name, error }) => [name, error]) },
  ];
  return tables.filter(({ rows }) => rows.length > 0);
}
