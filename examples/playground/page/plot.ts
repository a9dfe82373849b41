import type { ClientChannel } from "modyard/client";
import uPlot from "uplot";
import type { RuleSample, WorldShape } from "../protocol.js";
import { byId, make } from "./dom.js";

const COLORS = ["#f2b84b", "#6cc7ff", "#ff8fa3", "#62d394", "#c3a6ff", "#eceff5"];
const WINDOW_SECONDS = 60;
const FIRST_WINDOW_SECONDS = 20;
const AXIS = {
  stroke: "#a3adc0",
  font: "11px system-ui, sans-serif",
  grid: { stroke: "#ffffff10", width: 1 },
  ticks: { show: false },
  gap: 4,
};

function markWaves(plot: uPlot, samples: readonly RuleSample[]): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.fillStyle = "#f5a96230";
  for (const { seconds, wave } of samples) {
    if (wave) ctx.fillRect(plot.valToPos(seconds, "x", true) - 2, bbox.top, 4, bbox.height);
  }
  ctx.restore();
}

function makePlot(frame: HTMLElement, names: readonly string[], samples: readonly RuleSample[]): uPlot {
  const options: uPlot.Options = {
    width: frame.clientWidth,
    height: frame.clientHeight,
    padding: [8, 20, 0, 0],
    legend: { show: false },
    cursor: { show: false },
    scales: {
      x: { time: false, range: (_plot, from, to) => [from, Math.max(to, from + FIRST_WINDOW_SECONDS)] },
      y: { range: (_plot, low, high) => [Math.min(0, low), Math.max(2, high * 1.1)] },
    },
    axes: [
      { ...AXIS, size: 22, values: (_plot, ticks) => ticks.map((tick) => `${tick} s`) },
      { ...AXIS, size: 34, space: 22 },
    ],
    series: [{}, ...names.map((_, i) => ({ stroke: COLORS[i], width: 2, points: { show: false } }))],
    hooks: { drawClear: [(plot) => markWaves(plot, samples)] },
  };
  return new uPlot(options, [[], ...names.map(() => [])], frame);
}

function drawLegend({ values }: RuleSample): void {
  const entries = values.map(([name, value], i) => {
    const entry = make("li", {}, `${name} `, make("b", {}, value.toFixed(2)));
    entry.style.setProperty("--line-color", COLORS[i]!);
    return entry;
  });
  byId("legend").replaceChildren(
    ...(entries.length > 0 ? entries : [make("li", {}, "No rule file is running.")]),
  );
}

/** Plots the last minute of the rule files' numbers, with a band for each wave. */
export function showPlot(world: ClientChannel<WorldShape>): void {
  const frame = byId("plot");
  const samples: RuleSample[] = [];
  let shown: { names: string; plot: uPlot } | undefined;

  function add(sample: RuleSample): void {
    // A server that has started anew counts from 0.
    if (sample.seconds < (samples.at(-1)?.seconds ?? 0)) samples.length = 0;
    samples.push(sample);
    while (samples[0]!.seconds < sample.seconds - WINDOW_SECONDS) samples.shift();
    const names = sample.values.map(([name]) => name);
    if (shown?.names !== String(names)) {
      shown?.plot.destroy();
      shown = { names: String(names), plot: makePlot(frame, names, samples) };
    }
    const lines = names.map((name) => samples.map(({ values }) => new Map(values).get(name) ?? null));
    shown.plot.setData([samples.map(({ seconds }) => seconds), ...lines]);
    drawLegend(sample);
  }
  world.subscribe((keys) => keys.has("sample") && world.get("sample") && add(world.get("sample")!));
  new ResizeObserver(() =>
    shown?.plot.setSize({ width: frame.clientWidth, height: frame.clientHeight }),
  ).observe(frame);
}
