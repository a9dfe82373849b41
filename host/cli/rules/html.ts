import script from "#embedded/report-script";
import style from "#embedded/report-style";
import type { RuleSimulation } from "../../features/rules/simulate/simulation.js";
import { formatDiagnostic, formatPath } from "../../kernel/text/index.js";
import type { Plot, ReportData } from "./report/data.js";
import { roughly, shorten, showCount, showEvent } from "./words.js";

const rounded = (series: Float32Array, digits: number): number[] =>
  Array.from(series, (figure) => roughly(figure, digits));

/** A plot for each field, and one for all the fields of a module that behaved exactly alike. */
function plotsOf({ values }: RuleSimulation): Plot[] {
  const byField = new Map<string, Plot>();
  for (const { path, line, type, entry, min, max, mean, deviation } of values) {
    const key = JSON.stringify(path);
    const shares = type !== "number";
    const spread = shares
      ? undefined
      : { min: rounded(min, 5), max: rounded(max, 5), deviation: rounded(deviation, 3) };
    if (!byField.has(key))
      byField.set(key, {
        module: String(path[0]),
        paths: [formatPath(path)],
        line,
        shares,
        lines: [],
        spread,
      });
    const label = entry === undefined ? (shares ? "true" : "mean") : shorten(entry, 48) || '""';
    byField.get(key)!.lines.push({ label, mean: rounded(mean, shares ? 3 : 5) });
  }
  const distinct = new Map<string, Plot>();
  for (const plot of byField.values()) {
    const key = JSON.stringify([plot.module, plot.lines, plot.spread]);
    if (distinct.has(key)) distinct.get(key)!.paths.push(...plot.paths);
    else distinct.set(key, plot);
  }
  return [...distinct.values()];
}

/** One page that needs no other file and no network. */
export function htmlOf(simulation: RuleSimulation, title: string, notes: string[]): string {
  const data: ReportData = {
    title,
    notes,
    problems: simulation.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)),
    times: simulation.times,
    plots: plotsOf(simulation),
    events: simulation.events.map(({ kind, path, label, perRun, perInterval }) => ({
      kind,
      path: formatPath(path),
      label: shorten(label, 120),
      perRun: showCount(perRun),
      perInterval: rounded(perInterval, 3),
    })),
    firstRun: simulation.firstRun.map((event) => ({
      time: event.time,
      kind: event.kind,
      path: formatPath(event.path),
      text: shorten(showEvent(event), 400),
    })),
    neverTaken: simulation.neverTaken.map(({ mutator, path, line }) => ({
      mutator,
      path: formatPath(path),
      line,
    })),
  };
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>${title.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`)}: simulated missions</title>
<style>${style}</style>
<body>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>/*! Includes uPlot, (c) Leon Sorokin, MIT licence. */${script}</script>
</html>
`;
}
