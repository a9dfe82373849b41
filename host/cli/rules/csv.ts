import { shortest } from "../../features/rules/run/decimal.js";
import type { RuleSimulation } from "../../features/rules/simulate/simulation.js";
import { formatPath } from "../../kernel/text/index.js";

/** A spreadsheet would run a cell that begins like a formula. */
function cell(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",\n\r]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A row for each value and interval. An event's mean is how often it went off in the interval. */
export function* csvOf({ times, values, events }: RuleSimulation): Generator<string> {
  yield "path,kind,entry,time,min,mean,max,deviation\n";
  for (const { path, type, entry = "", min, mean, max, deviation } of values) {
    const name = `${cell(formatPath(path))},${type},${cell(entry)}`;
    yield times
      .map(
        (time, i) => `${name},${time},${[min, mean, max, deviation].map((series) => shortest(series[i]!))}\n`,
      )
      .join("");
  }
  for (const { path, kind, perInterval } of events) {
    yield times
      .map((time, i) => `${cell(formatPath(path))},${kind},,${time},,${shortest(perInterval[i]!)},,\n`)
      .join("");
  }
}
