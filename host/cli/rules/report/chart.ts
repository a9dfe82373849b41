import uPlot from "uplot";
import { clock, type Plot } from "./data.js";

const HEIGHT = 170;
const COLOURS = [
  "#1f6feb",
  "#d1600a",
  "#1a7f37",
  "#a23bc6",
  "#cf222e",
  "#0a8a94",
  "#8a6d00",
  "#d6409f",
  "#57606a",
];
const AXIS = {
  stroke: "#57606a",
  grid: { stroke: "#eaeef2", width: 1 },
  ticks: { show: false },
  font: "11px system-ui",
};
const SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 86400, 432000];

const percent = (share: number | null): string => (share === null ? "" : `${Math.round(share * 100)}%`);
const plain = (value: number | null): string => (value === null ? "" : String(Number(value.toPrecision(4))));

/** The least and most as one band, and a deviation either side of the mean as a darker one. */
function bands({ lines, spread }: Plot): { label: string; values: (number | null)[] }[] {
  if (!spread) return [];
  const { min, max, deviation } = spread;
  const side = (sign: number): (number | null)[] =>
    lines[0]!.mean.map((mean, i) =>
      mean === null ? null : Math.min(max[i]!, Math.max(min[i]!, mean + sign * deviation[i]!)),
    );
  return [
    { label: "most", values: max },
    { label: "least", values: min },
    { label: "", values: side(1) },
    { label: "", values: side(-1) },
  ];
}

export function drawChart(plot: Plot, times: number[], into: HTMLElement): void {
  const edges = bands(plot);
  const format = plot.shares ? percent : plain;
  const line = {
    points: { show: times.length < 3 },
    value: (_chart: uPlot, value: number | null) => format(value),
  };
  const chart = new uPlot(
    {
      width: into.clientWidth,
      height: HEIGHT,
      scales: { x: { time: false }, y: plot.shares ? { range: [-0.03, 1.03] } : {} },
      axes: [
        { ...AXIS, size: 24, incrs: SECONDS, values: (_chart, ticks) => ticks.map(clock) },
        { ...AXIS, size: 52, values: (_chart, ticks) => ticks.map(format) },
      ],
      series: [
        { label: "time", value: (_chart, time) => (time === null ? "" : clock(time)) },
        ...plot.lines.map(({ label }, i) => ({
          ...line,
          label,
          stroke: COLOURS[i % COLOURS.length],
          width: 1.5,
          dash: i < COLOURS.length ? [] : [4, 3],
        })),
        ...edges.map(({ label }) => ({
          ...line,
          label,
          stroke: "#1f6feb30",
          width: 0,
          class: label ? "listed" : "unlisted",
        })),
      ],
      bands:
        edges.length > 0
          ? [
              { series: [2, 3], fill: "#1f6feb1f" },
              { series: [4, 5], fill: "#1f6feb33" },
            ]
          : [],
      cursor: { points: { show: false }, y: false },
    },
    [times, ...plot.lines.map(({ mean }) => mean), ...edges.map(({ values }) => values)],
    into,
  );
  new ResizeObserver(
    () => into.clientWidth > 0 && chart.setSize({ width: into.clientWidth, height: HEIGHT }),
  ).observe(into);
}
