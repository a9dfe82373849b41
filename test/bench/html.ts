import type { Report, Result } from "./report.js";
import { rounded, type Table, tablesOf } from "./tables.js";

const STYLE = `
  :root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
  body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
  h2 { font-size: 1.05rem; margin-top: 2rem }
  table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
  th, td { text-align: left; padding: .25rem 1rem .25rem 0; border-bottom: 1px solid #8884; white-space: pre-wrap }
  svg { width: 100%; font-size: 13px } text { fill: currentColor; dominant-baseline: middle }
  .axis { stroke: #8886 } .target { stroke: currentColor; stroke-width: 2 } .bar { fill: #2f8f6b } .missed { fill: #d0563c }`;

const [LEFT, WIDTH, LINE] = [260, 640, 26];

const escape = (text: string) => text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const chart = (title: string, lines: number, parts: string[]) =>
  `<h2>${escape(title)}</h2><svg viewBox="0 0 990 ${lines * LINE}" role="img" aria-label="${escape(title)}">${parts.join("")}</svg>`;

function bar(line: number, label: string, from: number, to: number, value: string, missed = false) {
  const y = (line + 0.5) * LINE;
  return (
    `<text y="${y}">${escape(label)}</text><text x="${LEFT + WIDTH + 12}" y="${y}">${escape(value)}</text>` +
    `<rect class="${missed ? "missed" : "bar"}" x="${Math.min(from, to)}" y="${y - 8}" width="${Math.abs(to - from)}" height="16"/>`
  );
}

function ratioChart(results: Result[]) {
  const powers = results.flatMap(({ ratio, target = 1 }) => [Math.log10(ratio), Math.log10(target)]);
  const [low, high] = [Math.floor(Math.min(0, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const xOf = (ratio: number) => LEFT + ((Math.log10(ratio) - low) / (high - low)) * WIDTH;
  const bottom = results.length * LINE;
  const axes = Array.from({ length: high - low + 1 }, (_, i) => Number(`1e${low + i}`)).map(
    (ratio) =>
      `<path class="axis" d="M${xOf(ratio)} 0V${bottom}"/>` +
      `<text x="${xOf(ratio)}" y="${bottom + LINE / 2}" text-anchor="middle">${ratio}×</text>`,
  );
  const bars = results.map(
    ({ name, ratio, target }, line) =>
      bar(line, name, xOf(1), xOf(ratio), `${rounded(ratio)}×`, ratio < target) +
      (target ? `<path class="target" d="M${xOf(target)} ${line * LINE + 2}v${LINE - 4}"/>` : ""),
  );
  const title = "Times as fast as the baseline; a tick marks the ratio to reach";
  return chart(title, results.length + 1, [...axes, ...bars]);
}

/** One chart for each set of a row's figures that share a unit. */
function figureCharts(figures: Report["figures"]) {
  const keyOf = ({ name, work, unit }) => `${name}: ${work} (${unit})`;
  return [...new Set(figures.map(keyOf))].map((key) => {
    const set = figures.filter((figure) => keyOf(figure) === key);
    const largest = Math.max(...set.map(({ value }) => value));
    if (set.length < 2 || largest <= 0) return "";
    const bars = set.map(({ label, value, atMost, atLeast }, line) => {
      const end = LEFT + 100 + (value / largest) * (WIDTH - 100);
      return bar(line, label, LEFT + 100, end, rounded(value), value > atMost || value < atLeast);
    });
    return chart(key, set.length, bars);
  });
}

function table({ title, head, rows }: Table) {
  const line = (tag: string, cells: string[]) =>
    `<tr>${cells.map((cell) => `<${tag}>${escape(cell)}</${tag}>`).join("")}</tr>`;
  return `<h2>${escape(title)}</h2><table>${line("th", head)}${rows.map((row) => line("td", row)).join("")}</table>`;
}

/** One self-contained page, with no script. */
export function htmlOf(report: Report) {
  return [
    `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">`,
    `<title>Modyard benchmarks</title><style>${STYLE}</style>`,
    `<h1>Modyard benchmarks</h1><p>${escape(report.machine)}</p>`,
    report.results.length > 0 ? ratioChart(report.results) : "",
    ...tablesOf(report).map(table),
    ...figureCharts(report.figures),
  ].join("\n");
}
