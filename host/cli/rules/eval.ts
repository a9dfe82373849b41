import type { Command } from "commander";
import type { CoreInstance } from "../../kernel/wasm-core/index.js";
import { localCore } from "../../kernel/wasm-core/load.js";
import { defaultLimits } from "../../limits.js";
import { compileSource } from "../../features/rules/check.js";
import type { Expression } from "../../features/rules/language/expression.js";
import { pathOf } from "../../features/rules/read/place.js";
import type { Field } from "../../features/rules/read/shapes.js";
import { eventsOf, type Mission, playOnce } from "../../features/rules/simulate/run.js";
import { MOST_STEPS } from "../../features/rules/simulate/simulator.js";
import { watchedIn } from "../../features/rules/simulate/watched.js";
import { formatPath, hasErrors, printable } from "../../kernel/text/index.js";
import { wholeNumber } from "../options.js";
import { counted, paint, print, reportFailure, table } from "../output.js";
import { printSteps } from "./eval-json.js";
import { languageFor, readRules, scenarioFor, withWorld, type WorldOptions } from "./inputs.js";
import { diagnosticsOf, reportAside, type Source } from "./problems.js";
import { showEvent, showValue } from "./words.js";

type EvalOptions = WorldOptions & { steps: number; all?: boolean };

const TEAM_SIZES = [1, 2, 3, 4];
const WIDEST_COLUMN = 24;
const nameOf = ({ place }: Field): string => formatPath(pathOf(place));

function isPlain(expression: Expression | undefined): boolean {
  return expression?.kind === "literal" || (expression?.kind === "list" && expression.items.every(isPlain));
}

function printByPlayers(
  core: CoreInstance,
  mission: Mission,
  fields: readonly Field[],
  players: string,
): void {
  const fact = mission.language.facts.get(players);
  const columns = TEAM_SIZES.map((value) => {
    const scenario = {
      ...mission.scenario,
      facts: [...mission.scenario.facts, { kind: "set" as const, fact, value }],
    };
    return Array.from(playOnce(core, { ...mission, scenario }), ({ world }) =>
      fields.map((field) => showValue(world.valueOf(field))),
    )[0]!;
  });
  const isWide = (i: number): boolean => columns.some((column) => column[i]!.length > WIDEST_COLUMN);
  const rows = fields.map((field, i) => [
    nameOf(field),
    ...(isWide(i) ? [] : columns.map((column) => column[i]!)),
  ]);
  const [heading, ...lines] = table(
    [["", ...TEAM_SIZES.map((size) => counted(size, "player"))], ...rows],
    TEAM_SIZES,
  );
  const beneath = (i: number): string[] => {
    const cells = columns.map((column) => column[i]!);
    return new Set(cells).size === 1
      ? [`  ${cells[0]}`]
      : cells.map((cell, team) => `  ${TEAM_SIZES[team]}: ${cell}`);
  };
  print(
    paint("bold", heading!),
    lines.flatMap((line, i) => [line, ...(isWide(i) ? beneath(i) : [])]).join("\n"),
  );
}

/** Every value at first, and then what changes. */
function printOverTime(core: CoreInstance, mission: Mission, fields: readonly Field[]): void {
  const last = new Map<Field, string>();
  for (const { world, time } of playOnce(core, mission)) {
    const changes = fields.flatMap((field) => {
      const [before, value] = [last.get(field), showValue(world.valueOf(field))];
      last.set(field, value);
      return value === before ? [] : [[`  ${nameOf(field)}`, value]];
    });
    const events = eventsOf(world, time).map((event) => [
      `  ${formatPath(event.path)}`,
      `${event.kind}: ${printable(showEvent(event))}`,
    ]);
    if (changes.length + events.length > 0)
      print(paint("bold", `at ${time} s`), table([...changes, ...events]).join("\n"));
  }
}

function prepare(file: string, options: EvalOptions): { sources: Source[]; mission: Mission | undefined } {
  const language = languageFor(options);
  const source = readRules(file);
  const { scenario, sources } = scenarioFor(options, language);
  const { compiled, file: read } = compileSource(source, language, defaultLimits, {
    stepSeconds: options.step,
    names: scenario.names,
  });
  const usable = compiled && !hasErrors(scenario.report.diagnostics);
  return {
    sources: [{ file, report: read.report }, ...sources],
    mission: usable ? { language, compiled, scenario, seed: options.seed, steps: options.steps } : undefined,
  };
}

async function evaluateAsJson(file: string, options: EvalOptions): Promise<void> {
  try {
    const { sources, mission } = prepare(file, options);
    await printSteps(diagnosticsOf(sources), mission ? playOnce(await localCore(), mission) : []);
  } catch (error) {
    reportFailure(error, true, { steps: [] });
  }
}

async function evaluate(file: string, options: EvalOptions): Promise<void> {
  const { sources, mission } = prepare(file, options);
  reportAside(sources);
  if (!mission) return;
  const all = mission.compiled.file.fields.toSorted((a, b) => a.place.offset - b.place.offset);
  const watched = new Set(watchedIn(mission.compiled.file).map(({ field }) => field));
  const others = all.filter((field) => !watched.has(field) && (options.all || !isPlain(field.expression)));
  const fields = [...watched, ...others];
  const { players } = mission.language.vocabulary;
  const teamIsOpen =
    players !== undefined &&
    !mission.scenario.facts.some(({ fact }) => fact === mission.language.facts.get(players));
  if (teamIsOpen && options.steps === 1 && fields.length > 0)
    printByPlayers(await localCore(), mission, fields, players);
  else printOverTime(await localCore(), mission, fields);
  if (fields.length < all.length)
    print(paint("dim", `Add --all to see the ${counted(all.length - fields.length, "plain value")} too.`));
  else if (all.length === 0) print("The file sets no values.");
}

export function addEvalCommand(rules: Command): void {
  withWorld(rules.command("eval").description("print a rule file's values, step by step"))
    .argument("<file>")
    .option("--steps <count>", "how many steps to run; the first is at time 0", wholeNumber(1, MOST_STEPS), 1)
    .option("--all", "also print values that are plain numbers or text")
    .action((file: string, options: EvalOptions) =>
      (options.json ? evaluateAsJson : evaluate)(file, options),
    );
}
