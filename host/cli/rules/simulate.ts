import { accessSync, constants, existsSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { availableParallelism } from "node:os";
import path from "node:path";
import type { Command } from "commander";
import { createCore } from "../../kernel/wasm-core/index.js";
import { fail } from "../../errors.js";
import { defaultLimits } from "../../limits.js";
import { compileSource } from "../../features/rules/check.js";
import type { Language } from "../../features/rules/language/language.js";
import { shortest } from "../../features/rules/run/decimal.js";
import { MOST_SECONDS, type Scenario } from "../../features/rules/simulate/scenario.js";
import type { RuleSimulation } from "../../features/rules/simulate/simulation.js";
import { MOST_POINTS, MOST_RUNS, prepare } from "../../features/rules/simulate/simulator.js";
import { hasErrors, printable } from "../../kernel/text/index.js";
import { decimalNumber, wholeNumber } from "../options.js";
import { EXIT, paint, print, printJson } from "../output.js";
import { csvOf } from "./csv.js";
import { languageFor, readRules, withWorld, type WorldOptions } from "./inputs.js";
import { absenceNote, missionFor } from "./mission.js";
import { diagnosticsOf, reportAside } from "./problems.js";
import { progressBar } from "./progress.js";
import { headline, summaryOf } from "./summary.js";

interface SimulateOptions extends WorldOptions {
  runs: number;
  seconds?: number;
  points: number;
  workers?: number;
  csv?: string;
  html?: string;
  all?: boolean;
}

const MOST_WORKERS = 64;

/** Before the runs, so that a slip in a path costs neither their time nor an input file. */
function checkDestination(file: string, others: (string | undefined)[]): void {
  const refuse = (why: string): never => fail("bad-option", `${printable(file)} cannot be written: ${why}.`);
  if (others.some((other) => other !== undefined && path.resolve(other) === path.resolve(file)))
    refuse("this command already uses it");
  if (existsSync(file) && statSync(file).isDirectory()) refuse("it is a folder");
  try {
    accessSync(existsSync(file) ? file : path.dirname(file), constants.W_OK);
  } catch {
    refuse("its folder does not exist, or is not writable");
  }
}

async function save(file: string, content: string | Iterable<string>): Promise<void> {
  await writeFile(file, content).catch((error: NodeJS.ErrnoException) =>
    fail("bad-option", `${printable(file)} cannot be written (${error.code}).`),
  );
}

/** Undefined if Ctrl-C ended it. */
async function play(
  language: Language,
  source: Uint8Array,
  scenario: Scenario,
  options: SimulateOptions,
): Promise<RuleSimulation | undefined> {
  const {
    runs,
    seconds,
    points,
    seed,
    step: stepSeconds,
    workers = Math.min(MOST_WORKERS, availableParallelism()),
  } = options;
  const core = await createCore({ workers: { count: workers } });
  const bar = progressBar();
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  process.once("SIGINT", stop);
  try {
    bar.update(0, runs);
    return await prepare(language, source, scenario, { seconds, points, stepSeconds })(core, {
      runs,
      seed,
      signal: stopping.signal,
      onProgress: bar.update,
    });
  } catch (error) {
    if (!stopping.signal.aborted) throw error;
    return undefined;
  } finally {
    process.off("SIGINT", stop);
    bar.clear();
    await core.close();
  }
}

function asPlainData<Item extends object>(item: Item): object {
  return Object.fromEntries(
    Object.entries(item).map(([key, value]) => [
      key,
      value instanceof Float32Array ? Array.from(value, shortest) : value,
    ]),
  );
}

async function run(file: string, options: SimulateOptions): Promise<void> {
  const { csv, html, json } = options;
  const language = languageFor(options);
  const source = readRules(file);
  const { scenario, sources, about, illustrative } = missionFor(options, language);
  if (csv !== undefined) checkDestination(csv, [file, options.scenario, options.vocabulary]);
  if (html !== undefined) checkDestination(html, [file, options.scenario, options.vocabulary, csv]);
  const checked = compileSource(source, language, defaultLimits, { stepSeconds: options.step });
  sources.unshift({ file, report: checked.file.report });
  const diagnostics = diagnosticsOf(sources);
  if (!json) reportAside(sources);
  if (!checked.compiled || hasErrors(scenario.report.diagnostics))
    return json ? printJson({ diagnostics }) : undefined;

  const simulation = await play(language, source, scenario, options);
  if (!simulation) {
    process.stderr.write("Stopped. Nothing was written.\n");
    process.exitCode = EXIT.interrupted;
    return;
  }
  const notes = [headline(simulation), about, ...absenceNote(checked.compiled, scenario, language)];
  if (csv !== undefined) await save(csv, csvOf(simulation));
  if (html !== undefined)
    await save(html, (await import("./html.js")).htmlOf(simulation, path.basename(file), notes));
  const { values, events } = simulation;
  if (json)
    return printJson({
      ...simulation,
      diagnostics,
      illustrative,
      values: values.map(asPlainData),
      events: events.map(asPlainData),
    });
  const written = [csv, html].flatMap((name) => (name === undefined ? [] : [`Wrote ${printable(name)}.`]));
  print(
    `${paint("bold", printable(file))}: ${notes[0]}`,
    paint("dim", notes.slice(1).join("\n")),
    [...summaryOf(simulation, options.all ?? false), ...(written.length > 0 ? ["", ...written] : [])].join(
      "\n",
    ),
  );
}

export function addSimulateCommand(rules: Command): void {
  withWorld(rules.command("simulate").description("play a rule file through many seeded missions"))
    .argument("<file>")
    .option("--runs <count>", "how many missions to play", wholeNumber(1, MOST_RUNS), 256)
    .option(
      "--seconds <length>",
      "of a mission (default: the scenario's, or 1800)",
      decimalNumber(0, MOST_SECONDS),
    )
    .option(
      "--points <count>",
      "how many intervals to gather statistics for",
      wholeNumber(1, MOST_POINTS),
      360,
    )
    .option(
      "--workers <count>",
      "threads to use; 0 for none (default: one for each processor)",
      wholeNumber(0, MOST_WORKERS),
    )
    .option("--csv <file>", "write the statistics as a table")
    .option("--html <file>", "write a report with plots")
    .option("--all", "print the whole summary")
    .action(run);
}
