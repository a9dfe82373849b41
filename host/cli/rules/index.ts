import type { Command } from "commander";
import { ruleSchema } from "../../features/rules/schema.js";
import { print } from "../output.js";
import { addCheckCommand } from "./check.js";
import { addEvalCommand } from "./eval.js";
import { addExplainCommand } from "./explain.js";
import { type FileOptions, languageFor, withVocabulary } from "./inputs.js";
import { addSimulateCommand } from "./simulate.js";

function addSchemaCommand(rules: Command): void {
  withVocabulary(rules.command("schema").description("print a JSON Schema of rule files, for editors"))
    .option("--json", "the same")
    .action((options: FileOptions) => print(JSON.stringify(ruleSchema(languageFor(options)))));
}

export function addRulesCommand(program: Command): void {
  const rules = program.command("rules").description("check, evaluate and simulate rule files");
  for (const add of [
    addCheckCommand,
    addEvalCommand,
    addSimulateCommand,
    addExplainCommand,
    addSchemaCommand,
  ])
    add(rules);
}
