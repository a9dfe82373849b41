import { illustrativeMission } from "../../features/rules/deep-rock/mission.js";
import type { Compiled } from "../../features/rules/compile/compile.js";
import type { Language } from "../../features/rules/language/language.js";
import type { Scenario } from "../../features/rules/simulate/scenario.js";
import { printable, quote } from "../../kernel/text/index.js";
import { scenarioFor, type WorldOptions } from "./inputs.js";
import { showValue } from "./words.js";

const ILLUSTRATIVE =
  "No --scenario was given, so this is an illustrative mission, invented rather than measured: four players mining, with five swarms and an extraction.";

/** The scenario for commands that play a whole mission, with a sentence that says what it is. */
export function missionFor(
  options: WorldOptions,
  language: Language,
): ReturnType<typeof scenarioFor> & { about: string; illustrative: boolean } {
  const illustrative = options.scenario === undefined && options.vocabulary === undefined;
  const { scenario, sources } = scenarioFor(options, language, illustrative ? illustrativeMission() : {});
  const named =
    options.scenario === undefined
      ? "No --scenario was given, so facts keep their defaults."
      : `The scenario is ${quote(scenario.name ?? options.scenario)}.`;
  const changes = [
    ...(options.players === undefined ? [] : [["players", options.players]]),
    ...(options.set ?? []),
  ];
  const changed = changes
    .map(([name, value]) => `${printable(String(name))} = ${showValue(value, 60)}`)
    .join(", ");
  return {
    scenario,
    sources,
    illustrative,
    about: `${illustrative ? ILLUSTRATIVE : named}${changed && ` It starts with ${changed}.`}`,
  };
}

/** Many files wait for enemies of their own making, so their rules stand still until a scenario brings those. */
export function absenceNote(
  { inputs, file }: Compiled,
  scenario: Scenario,
  { facts, vocabulary }: Language,
): string[] {
  const alive = vocabulary.population && facts.get(vocabulary.population.alive);
  if (!alive) return [];
  const awaited = new Set(inputs.flatMap(({ fact, key }) => (fact === alive && key ? [key] : [])));
  for (const name of scenario.names) awaited.delete(alive.keyOf(name));
  const examples = [...file.names]
    .filter((name) => awaited.has(alive.keyOf(name)))
    .slice(0, 3)
    .map(quote);
  const note = `Waves add nothing to ${alive.name}, and the scenario never brings ${awaited.size} of the names that the file looks for there, such as ${examples.join(", ")}.`;
  return awaited.size > 0 ? [note] : [];
}
