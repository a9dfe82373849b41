import { normalisePath } from "../../../sandbox/paths.js";
import type { ErrorCode } from "../../errors.js";
import type { Limits } from "../../limits.js";
import type { Manifest } from "../../kernel/mods/index.js";
import { type Checked, compileSource } from "./check.js";
import type { Language } from "./language/language.js";

export interface ModRules {
  readonly manifest: Pick<Manifest, "rules">;
  readonly files: ReadonlyMap<string, Uint8Array>;
}

export type ModRuleFile = Pick<Checked, "compiled" | "diagnostics"> & { name: string; bytes: number };

function refused(name: string, code: ErrorCode, message: string): ModRuleFile {
  return {
    name,
    bytes: 0,
    compiled: undefined,
    diagnostics: [{ severity: "error", code, message, path: [], line: 1, column: 1 }],
  };
}

/** A mod's rule files, which share one allowance. It ends with the first that cannot be used. */
export function compileModRules(
  { manifest, files }: ModRules,
  language: Language,
  limits: Limits,
  stepSeconds: number,
): ModRuleFile[] {
  const { modRuleBytes, modRuleValues } = limits;
  const left = {
    ruleFileBytes: modRuleBytes,
    ruleOperations: limits.modRuleOperations,
    ruleDepth: limits.ruleDepth,
  };
  let values = 0;

  function compileOne(name: string): ModRuleFile {
    const source = files.get(name);
    if (!source)
      return refused(name, "bad-rules", "mod.json lists this rule file, but the mod does not have it.");
    if (source.length > left.ruleFileBytes) {
      return refused(
        name,
        "file-too-large",
        `A mod's rule files may have ${modRuleBytes} bytes in all (modRuleBytes).`,
      );
    }
    const { compiled, diagnostics } = compileSource(source, language, left, { stepSeconds });
    left.ruleFileBytes -= source.length;
    left.ruleOperations -= compiled?.spent ?? 0;
    values += compiled?.changing ?? 0;
    if (values <= modRuleValues) return { name, bytes: source.length, compiled, diagnostics };
    return refused(
      name,
      "rules-too-complex",
      `A mod's rules may have ${modRuleValues} values that can change (modRuleValues).`,
    );
  }

  const results: ModRuleFile[] = [];
  for (const name of new Set(manifest.rules.map((path) => normalisePath(path) ?? path))) {
    results.push(compileOne(name));
    if (!results.at(-1)!.compiled) break;
  }
  return results;
}
