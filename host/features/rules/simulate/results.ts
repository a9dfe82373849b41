// From tallies to what a simulation reports.
import type { CoreInstance } from "../../../kernel/wasm-core/index.js";
import type { Value } from "../compile/graph.js";
import { pathOf, type Place } from "../read/place.js";
import type { Emitter } from "../read/shapes.js";
import { shortest, timeOf } from "../run/decimal.js";
import { firedIn } from "../run/values.js";
import type { Ledger } from "./ledger.js";
import { eventsOf, type Mission, playOnce } from "./run.js";
import type { RuleSimulation, RuleSpread } from "./simulation.js";
import { followWatched } from "./watched.js";

const EVENTS_LISTED = 1000;

const meanAt = (tallies: ArrayLike<number>, at: number, count: number): number =>
  tallies[at] === tallies[at + 1] ? tallies[at]! : tallies[at + 2]! / count;

const deviationAt = (tallies: ArrayLike<number>, at: number, count: number): number =>
  tallies[at] === tallies[at + 1]
    ? 0
    : Math.sqrt(Math.max(0, tallies[at + 3]! / count - meanAt(tallies, at, count) ** 2));

function spreadAt(tallies: ArrayLike<number>, at: number, count: number): RuleSpread {
  const [mean, deviation] = [meanAt(tallies, at, count), deviationAt(tallies, at, count)];
  return {
    min: shortest(tallies[at]!),
    max: shortest(tallies[at + 1]!),
    mean: shortest(mean),
    deviation: shortest(deviation),
  };
}

function seriesOf(
  ledger: Ledger,
  tallies: Float64Array,
  runs: number,
  value: Value,
): RuleSpread<Float32Array> & { overall: RuleSpread } {
  const { points, pointStride } = ledger;
  const [min, max, mean, deviation] = [0, 1, 2, 3].map(() => new Float32Array(points)) as [
    Float32Array,
    Float32Array,
    Float32Array,
    Float32Array,
  ];
  const all = Float64Array.of(Infinity, -Infinity, 0, 0);
  for (let point = 0, at = ledger.seriesAt(value); point < points; point++, at += pointStride) {
    const count = runs * ledger.stepsIn(point);
    all[0] = Math.min(all[0]!, (min[point] = tallies[at]!));
    all[1] = Math.max(all[1]!, (max[point] = tallies[at + 1]!));
    all[2]! += tallies[at + 2]!;
    all[3]! += tallies[at + 3]!;
    mean[point] = meanAt(tallies, at, count);
    deviation[point] = deviationAt(tallies, at, count);
  }
  return { min, max, mean, deviation, overall: spreadAt(all, 0, runs * ledger.mission.steps) };
}

/** The first run's events, and what to call each emitter: its name or text when it first goes off, or else at the start. */
function replayFirstRun(
  core: CoreInstance,
  mission: Mission,
): { firstRun: RuleSimulation["firstRun"]; labels: Map<Emitter, string> } {
  const firstRun: RuleSimulation["firstRun"] = [];
  const labels = new Map<Emitter, string>();
  const { emitters } = mission.compiled.file;
  const waiting = new Set(emitters);
  for (const { world, time } of playOnce(core, mission)) {
    const label = (emitter: Emitter): unknown => {
      const field = ["Name", "Message", "Cue", "Enemies"]
        .map((name) => emitter.fields.get(name))
        .find(Boolean);
      return labels.set(emitter, field ? [world.valueOf(field)].flat().join(", ") : "");
    };
    if (time === 0) emitters.forEach(label);
    const fired = firedIn(world).slice(0, EVENTS_LISTED - firstRun.length);
    firstRun.push(...eventsOf(world, time, fired));
    for (const emitter of fired) if (waiting.delete(emitter)) label(emitter);
    if (firstRun.length >= EVENTS_LISTED || emitters.length === 0) break;
  }
  return { firstRun, labels };
}

export function resultsOf(
  core: CoreInstance,
  ledger: Ledger,
  tallies: Float64Array,
  seed: number,
  runs: number,
): RuleSimulation {
  const { mission, probes, points } = ledger;
  const { file, program } = mission.compiled;
  const placed = (place: Place): { path: ReturnType<typeof pathOf>; line: number; column: number } => ({
    path: pathOf(place),
    ...file.report.lines.positionAt(place.keyOffset),
  });
  const final = (value: Value): RuleSpread => spreadAt(tallies, ledger.finalAt(value), runs);
  const ever = (value: Value): boolean => tallies[ledger.finalAt(value) + 1]! > 0;
  const { firstRun, labels } = replayFirstRun(core, { ...mission, seed });
  const inFileOrder = <Item extends { line: number; column: number }>(items: Item[]): Item[] =>
    items.sort((a, b) => a.line - b.line || a.column - b.column);
  const values = probes.series.flatMap(({ field, entry, value }) => {
    const series = seriesOf(ledger, tallies, runs, value);
    if (series.overall.min === series.overall.max) return [];
    return [
      {
        ...placed(field.place),
        type: field.type,
        ...(entry !== undefined && { entry }),
        ...series,
        final: final(value),
      },
    ];
  });
  const untaken = probes.branches.filter(
    ({ selector, taken, reached }) =>
      selector.mutator !== mission.language.perPlayer && ever(reached) && !ever(taken),
  );
  return {
    diagnostics: file.report.diagnostics,
    runs,
    seed,
    seconds: timeOf(mission.steps - 1, program.stepSeconds),
    stepSeconds: program.stepSeconds,
    times: Array.from({ length: points }, (_, point) =>
      timeOf(point * ledger.stepsPerPoint, program.stepSeconds),
    ),
    values: inFileOrder(values),
    events: probes.events.map(({ emitter, fires, count }) => ({
      ...placed(emitter.place),
      kind: emitter.kind,
      label: labels.get(emitter)!,
      perRun: final(count),
      perInterval: new Float32Array(points).map(
        (_, point) => tallies[ledger.seriesAt(fires) + point * ledger.pointStride + 2]! / runs,
      ),
    })),
    firstRun,
    watched: followWatched(core, { ...mission, seed }),
    neverTaken: inFileOrder(
      untaken
        .filter(({ selector, option }) => option.place !== selector.place)
        .map(({ selector, option }) => ({ ...placed(option.place), mutator: selector.mutator.name })),
    ),
  };
}
