import { TALLY_WORLDS } from "../../../../asm/rules/layout.js";
import { type Core, createCore, type WorkerOptions } from "../../../kernel/wasm-core/index.js";
import { mergeTallies, type Timeline } from "../../../kernel/wasm-core/rules/missions.js";
import { fail } from "../../../errors.js";
import { defaultLimits } from "../../../limits.js";
import { hasErrors } from "../../../kernel/text/index.js";
import { compileSource, NO_VOCABULARY, unusable } from "../check.js";
import { type Language, languageOf } from "../language/language.js";
import type { RuleSource } from "../read/report.js";
import { stepUpTo } from "../run/decimal.js";
import { checkRange, checkSeed, settled } from "../run/options.js";
import type { RuleVocabulary } from "../vocabulary.js";
import { Ledger } from "./ledger.js";
import { Probes } from "./probes.js";
import { resultsOf } from "./results.js";
import { inScenario, MOST_SECONDS, readScenario, type Scenario } from "./scenario.js";
import type { RuleMissionOptions, RuleRunOptions, RuleSimulation, RuleSimulator } from "./simulation.js";
import { timelineOf } from "./timeline.js";

export const MOST_RUNS = 100_000_000;
export const MOST_STEPS = 10_000_000;
export const MOST_POINTS = 100_000;
/** A job's tallies and registers take at most 256 MB each. */
const MOST_TALLY_NUMBERS = 2 ** 25;
const MOST_REGISTERS = 2 ** 20;

/** It depends on the number of runs alone, so that sums are rounded alike however many workers there are. */
function runsPerJob(runs: number): number {
  return TALLY_WORLDS * Math.min(16, Math.max(2, Math.ceil(runs / TALLY_WORLDS / 8)));
}

/** Only a few jobs are under way at once, and their tallies are added in order. */
async function tally(
  { pool }: Core,
  ledger: Ledger,
  timeline: Timeline,
  seed: number,
  runs: number,
  { signal, onProgress }: RuleRunOptions,
): Promise<Float64Array> {
  const { mission, stepsPerPoint } = ledger;
  const [series, finals] = [[...ledger.series.values()], [...ledger.finals.values()]];
  const input = {
    program: mission.compiled.program,
    timeline,
    steps: mission.steps,
    stepsPerPoint,
    series,
    finals,
  };
  const size = runsPerJob(runs);
  const jobs: Promise<Float64Array>[] = [];
  let tallies: Float64Array | undefined;
  for (let started = 0, done = 0; done < runs;) {
    for (; started < runs && jobs.length < 2 * pool.size; started += size) {
      const job = pool.run(
        "missions",
        { ...input, seed: seed + started, runs: Math.min(size, runs - started) },
        { signal },
      );
      // The first failure is the one that is reported.
      job.catch(() => undefined);
      jobs.push(job);
    }
    const more = await jobs.shift()!;
    if (tallies) mergeTallies(tallies, more);
    tallies ??= more;
    done = Math.min(runs, done + size);
    onProgress?.(done, runs);
  }
  return tallies!;
}

/** Compiles a file for a scenario, and gives the function that plays it. */
export function prepare(
  language: Language,
  source: RuleSource,
  scenario: Scenario,
  options: RuleMissionOptions,
): (core: Core, options: RuleRunOptions) => Promise<RuleSimulation> {
  const { stepSeconds } = settled({ stepSeconds: options.stepSeconds });
  const seconds = checkRange(
    "seconds",
    options.seconds ?? scenario.seconds ?? 1800,
    0,
    Math.min(MOST_SECONDS, MOST_STEPS * stepSeconds),
  );
  const points = checkRange("points", options.points ?? 360, 1, MOST_POINTS, true);
  const probes = new Probes(options.branches ?? true);
  const { compiled, diagnostics } = compileSource(source, language, defaultLimits, {
    stepSeconds,
    names: scenario.names,
    mode: "missions",
    ...probes.options,
  });
  if (!compiled) return unusable("rule file", diagnostics);
  if (compiled.program.initial.length > MOST_REGISTERS)
    fail("rules-too-complex", "The rule file holds too much state to simulate.");

  const steps = stepUpTo(seconds, stepSeconds) + 1;
  const ledger = new Ledger(
    { language, compiled, scenario, steps },
    probes,
    Math.max(1, Math.ceil((steps - 1) / points)),
  );
  if (ledger.size > MOST_TALLY_NUMBERS)
    fail(
      "bad-option",
      `${ledger.series.size} changing values are too many for ${points} points. Ask for fewer points.`,
    );
  const timeline = timelineOf(ledger.mission);
  return async (core, playing) => {
    const seed = checkSeed(playing.seed ?? 0);
    const runs = checkRange("runs", playing.runs ?? 256, 1, MOST_RUNS, true);
    return resultsOf(
      core.local,
      ledger,
      await tally(core, ledger, timeline, seed, runs, playing),
      seed,
      runs,
    );
  };
}

/** Plays rule files through many seeded missions, on workers of its own. */
export async function createRuleSimulator(
  vocabulary: RuleVocabulary = NO_VOCABULARY,
  { workers }: { workers?: WorkerOptions } = {},
): Promise<RuleSimulator> {
  const language = languageOf(vocabulary);
  const core = await createCore({ workers });
  const simulator: RuleSimulator = {
    prepare(source, options = {}) {
      const { scenario: given = {} } = options;
      const text = typeof given === "string" || given instanceof Uint8Array ? given : JSON.stringify(given);
      const scenario = readScenario(text, language, defaultLimits);
      const problems = scenario.report.diagnostics;
      if (hasErrors(problems)) unusable("scenario", problems);
      const play = prepare(language, source, scenario, options);
      return {
        async run(playing = {}) {
          const simulation = await play(core, playing);
          return { ...simulation, diagnostics: [...simulation.diagnostics, ...problems.map(inScenario)] };
        },
      };
    },
    simulate: async (source, options) => simulator.prepare(source, options).run(options),
    close: core.close,
  };
  return simulator;
}
