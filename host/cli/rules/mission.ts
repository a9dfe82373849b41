import { illustrativeMission } from "../../rules/deep-rock/mission.js";
import type { Language } from "../../rules/language/language.js";
import { printable, quote } from "../../text/index.js";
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
