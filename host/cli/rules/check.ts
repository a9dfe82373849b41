import type { Command } from "commander";
import { defaultLimits } from "../../limits.js";
import { compileSource } from "../../features/rules/check.js";
import { printable } from "../../kernel/text/index.js";
import { counted, paint, print, printJson } from "../output.js";
import { type FileOptions, languageFor, readRules, withVocabulary } from "./inputs.js";
import { diagnosticsOf, framed, type Source } from "./problems.js";

function verdict({ file, report: { diagnostics } }: Source): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  const warnings = diagnostics.length - errors;
  const counts =
    diagnostics.length === 0 ? "no problems" : `${counted(errors, "error")}, ${counted(warnings, "warning")}`;
  return `${printable(file)}: ${paint(errors > 0 ? "red" : warnings > 0 ? "yellow" : "green", counts)}`;
}

export function addCheckCommand(rules: Command): void {
  withVocabulary(rules.command("check").description("report every problem in rule files"))
    .argument("<files...>")
    .option("--json", "print one JSON document")
    .action((files: string[], options: FileOptions) => {
      const language = languageFor(options);
      const sources = files.map((file): Source => {
        const checked = compileSource(readRules(file), language, defaultLimits, { stepSeconds: 1 });
        return { file, report: { diagnostics: checked.diagnostics, lines: checked.file.report.lines } };
      });
      const diagnostics = diagnosticsOf(sources);
      if (options.json) printJson({ diagnostics });
      else for (const source of sources) print(...framed(source), verdict(source));
    });
}
