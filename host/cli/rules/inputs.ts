// What the rule commands have in common: their options, and reading the files that those name.
import { type Command, InvalidArgumentError } from "commander";
import { fail, ModyardError } from "../../errors.js";
import { defaultLimits } from "../../limits.js";
import { deepRockGalactic } from "../../features/rules/deep-rock/preset.js";
import { type Language, languageOf } from "../../features/rules/language/language.js";

import { STEP_SECONDS } from "../../features/rules/run/options.js";
import { readScenario, type Scenario } from "../../features/rules/simulate/scenario.js";
import type { RuleVocabulary } from "../../features/rules/vocabulary.js";
import { formatDiagnostic, hasErrors, parseJson, printable } from "../../kernel/text/index.js";
import { decimalNumber, seedNumber, wholeNumber } from "../options.js";
import { readBytes, readTextFile } from "../read-file.js";
import type { Source } from "./problems.js";

export interface FileOptions {
  vocabulary?: string;
  json?: boolean;
}

export interface WorldOptions extends FileOptions {
  scenario?: string;
  players?: number;
  set?: [name: string, value: unknown][];
  step: number;
  seed: number;
}

function assignment(text: string, earlier: [string, unknown][] = []): [string, unknown][] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Expected FACT=VALUE, such as MissionType=Egg.");
  const parsed = parseJson(value!);
  return [...earlier, [name, parsed.root ? parsed.value : value]];
}

export function withVocabulary(command: Command): Command {
  return command.option(
    "--vocabulary <file>",
    "a game's vocabulary as JSON, in place of Deep Rock Galactic's",
  );
}

export function withWorld(command: Command): Command {
  return withVocabulary(command)
    .option("--scenario <file>", "the facts, and what changes them over time")
    .option("--players <count>", "the number of players at the start", wholeNumber(0, 1000))
    .option("--set <fact=value>", "a fact at the start; may be repeated", assignment)
    .option(
      "--step <seconds>",
      "the length of a step",
      decimalNumber(STEP_SECONDS.least, STEP_SECONDS.most),
      1,
    )
    .option("--seed <number>", "decides every random draw", seedNumber, 0)
    .option("--json", "print one JSON document");
}

export const readRules = (file: string): Uint8Array => readBytes(file, defaultLimits.ruleFileBytes);

export function languageFor({ vocabulary: file }: FileOptions): Language {
  if (file === undefined) return languageOf(deepRockGalactic);
  const { value, diagnostics } = parseJson(readTextFile(file, defaultLimits.ruleFileBytes).text);
  if (hasErrors(diagnostics))
    fail(
      "bad-json",
      formatDiagnostic(
        diagnostics.find(({ severity }) => severity === "error")!,
        { file },
      ),
    );
  try {
    return languageOf(value as RuleVocabulary);
  } catch (error) {
    const cause =
      error instanceof ModyardError ? error.message : "It does not have the form of a vocabulary.";
    return fail("bad-vocabulary", `${printable(file)}: ${cause}`);
  }
}

/** The scenario that the options describe, with `fallback` where they name no file; and where its problems are. */
export function scenarioFor(
  options: WorldOptions,
  language: Language,
  fallback: object = {},
): { scenario: Scenario; sources: Source[] } {
  const { scenario: file, players, set = [] } = options;
  const { players: counter } = language.vocabulary;
  if (players !== undefined && counter === undefined)
    fail("bad-option", "--players needs a vocabulary that declares its players.");
  const scenario = readScenario(
    file === undefined ? JSON.stringify(fallback) : readRules(file),
    language,
    defaultLimits,
  );
  const facts = Object.fromEntries([...(players === undefined ? [] : [[counter, players]]), ...set]);
  const extra = readScenario(JSON.stringify({ facts }), language, defaultLimits);
  const [problem] = extra.report.diagnostics;
  if (problem) fail("bad-option", `--set: ${problem.message.replace(" It counts as none.", "")}`);
  scenario.facts.push(...extra.facts);
  scenario.names.push(...extra.names);
  return { scenario, sources: file === undefined ? [] : [{ file, report: scenario.report }] };
}
