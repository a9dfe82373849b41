import { fail } from "../../errors.js";
import { defaultLimits } from "../../limits.js";
import { type Diagnostic, formatDiagnostic } from "../../kernel/text/index.js";
import { compile, type Compiled, type CompileOptions } from "./compile/compile.js";
import { type Language, languageOf } from "./language/language.js";
import { readRuleFile } from "./read/file.js";
import type { ReadLimits, RuleSource } from "./read/report.js";
import type { RuleFile } from "./read/shapes.js";
import type { RuleVocabulary } from "./vocabulary.js";

export interface Checked {
  file: RuleFile;
  /** Absent if the file as a whole cannot be used. */
  compiled: Compiled | undefined;
  diagnostics: Diagnostic[];
}

/** For a game that declares nothing: only the generic mutators, and any outputs. */
export const NO_VOCABULARY: RuleVocabulary = {};

export function compileSource(
  source: RuleSource,
  language: Language,
  limits: ReadLimits & { ruleOperations: number },
  options: Omit<CompileOptions, "allowance">,
): Checked {
  if (typeof source !== "string" && !ArrayBuffer.isView(source))
    fail("bad-option", "A rule file is given as its text or its bytes.");
  const file = readRuleFile(source, language, limits);
  const compiled = compile(file, { ...options, allowance: limits.ruleOperations });
  return { file, compiled, diagnostics: file.report.diagnostics };
}

export function firstError(diagnostics: readonly Diagnostic[]): Diagnostic | undefined {
  return (
    diagnostics.find(({ code }) => code === "rules-too-complex") ??
    diagnostics.find(({ severity }) => severity === "error")
  );
}

/** For callers that have nothing to give without it. */
export function unusable(what: string, diagnostics: readonly Diagnostic[]): never {
  return fail("bad-rules", `The ${what} cannot be used: ${formatDiagnostic(firstError(diagnostics)!)}`);
}

/** Every problem in a rule file, in the file's order. It needs no host and no Wasm. */
export function checkRules(
  source: string | Uint8Array,
  vocabulary: RuleVocabulary = NO_VOCABULARY,
): Diagnostic[] {
  return compileSource(source, languageOf(vocabulary), defaultLimits, { stepSeconds: 1 }).diagnostics;
}
