import { normalisePath } from "../../sandbox/paths.js";
import type { Limits } from "../limits/index.js";
import type { Manifest } from "../mods/index.js";
import { type Checked, compileSource } from "./check.js";
import type { Language } from "./language/language.js";

export interface ModRules {
  readonly manifest: Pick<Manifest, "rules">;
  readonly files: ReadonlyMap<string, Uint8Array>;
}

export type ModRuleFile = Pick<Checked, "compiled" | "diagnostics"> & { name: string; bytes: number };

/** A mod's rule files, which share one allowance. It ends with the first that cannot be used. */
export function compileModRules(
  { manifest, files }: ModRules,
  language: Language,
  limits: Limits,
  stepSeconds: number,
): ModRuleFile[] {
  const left = {
    ruleFileBytes: limits.modRuleBytes,
    ruleOperations: limits.modRuleOperations,
    ruleDepth: limits.ruleDepth,
  };
  const results: ModRuleFile[] = [];
  for (const name of new Set(manifest.rules.map((path) => normalisePath(path) ?? path))) {
    const source = files.get(name);
    if (!source || source.length > left.ruleFileBytes) {
      const [code, message] = source
        ? [
            "file-too-large",
            `A mod's rule files may have ${limits.modRuleBytes} bytes in all (modRuleBytes).`,
          ]
        : ["bad-rules", "mod.json lists this rule file, but the mod does not have it."];
      return [
        ...results,
        {
          name,
          bytes: 0,
          compiled: undefined,
          diagnostics: [{ severity: "error", code, message, path: [], line: 1, column: 1 }],
        },
      ];
    }
    const { compiled, diagnostics } = compileSource(source, language, left, { stepSeconds });
    results.push({ name, bytes: source.length, compiled, diagnostics });
    if (!compiled) break;
    left.ruleFileBytes -= source.length;
    left.ruleOperations -= compiled.spent;
  }
  return results;
}
