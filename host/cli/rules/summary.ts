import type { RuleSimulation } from "../../features/rules/simulate/simulation.js";
import { formatPath, printable } from "../../kernel/text/index.js";
import { counted, paint, table } from "../output.js";
import { roughly, shorten, showCount, showValue } from "./words.js";

type Series = RuleSimulation["values"][number];

const ROWS = 20;
const CHANGES = 5;
const BARS = "▁▂▃▄▅▆▇█";
const SPARK_CHARS = 24;

function sparkline({ mean, overall: { min, max } }: Series): string {
  const chars = Math.min(SPARK_CHARS, mean.length);
  return Array.from({ length: chars }, (_, i) => {
    const part = mean.subarray(
      Math.floor((i * mean.length) / chars),
      Math.floor(((i + 1) * mean.length) / chars),
    );
    const level = (part.reduce((a, b) => a + b) / part.length - min) / (max - min);
    return BARS[Math.round(level * (BARS.length - 1))] ?? " ";
  }).join("");
}

function valueRow(series: Series): string[] {
  const { path, entry, type, overall } = series;
  const name = `${formatPath(path)}${entry === undefined ? "" : ` ${type === "list" ? "has" : "is"} ${showValue(entry, 32)}`}`;
  const figures =
    type === "number"
      ? [overall.min, overall.mean, overall.max].map((figure) => String(roughly(figure)))
      : ["", `${roughly(overall.mean * 100, 2)}%`, ""];
  return [shorten(name, 72), ...figures, sparkline(series)];
}

function part(heading: string[], rows: string[][], right: number[], all: boolean): string[] {
  if (rows.length === 0) return ["", `${paint("bold", heading[0]!)}: none`];
  const [first, ...lines] = table([heading, ...(all ? rows : rows.slice(0, ROWS))], right);
  const hidden = rows.length - lines.length;
  return [
    "",
    paint("bold", first!),
    ...lines,
    ...(hidden > 0 ? [paint("dim", `…and ${hidden} more: add --all, or --html FILE.`)] : []),
  ];
}

export function headline({ runs, seconds, stepSeconds, seed }: RuleSimulation): string {
  return `${counted(runs, "run")} of ${seconds} s, in steps of ${stepSeconds} s, from seed ${seed}.`;
}

export function summaryOf({ values, events, neverTaken, watched }: RuleSimulation, all: boolean): string[] {
  const eventRows = events.map(({ path, label, perRun }) => [
    formatPath(path),
    shorten(printable(label), 48),
    showCount(perRun),
  ]);
  // A comparison that never holds is likelier to be a slip than another mission's option is.
  const isByFact = ({ mutator }: { mutator: string }): number => Number(mutator.startsWith("By"));
  const branches = neverTaken.toSorted((a, b) => isByFact(a) - isByFact(b));
  const watchedRows = watched.map(({ name, changes }) => {
    const shown = changes.slice(0, all ? undefined : CHANGES);
    const steps = shown.map(({ time, value }) => `${showValue(value, 32)} at ${time} s`);
    return [
      shorten(printable(name), 48),
      [...steps, ...(shown.length < changes.length ? ["…"] : [])].join(", "),
    ];
  });
  return [
    ...(watched.length > 0 ? part(["Watched variables", "in the first run"], watchedRows, [], all) : []),
    ...part(["Changing values", "least", "mean", "most", "over time"], values.map(valueRow), [1, 2, 3], all),
    ...part(["Waves, messages and sounds", "", "times in a run"], eventRows, [], all),
    ...part(
      ["Branches never taken", "of", "line"],
      branches.map(({ path, mutator, line }) => [shorten(formatPath(path), 90), mutator, String(line)]),
      [2],
      all,
    ),
  ];
}
