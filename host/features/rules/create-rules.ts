import { localCore } from "../../kernel/wasm-core/load.js";
import { defaultLimits } from "../../limits.js";
import { NO_VOCABULARY } from "./check.js";
import { languageOf } from "./language/language.js";
import type { RuleOptions, StandaloneRules } from "./rules.js";
import { Engine } from "./run/engine.js";
import type { RuleVocabulary } from "./vocabulary.js";

/** Rules without a host or mods. */
export async function createRules<const Vocabulary extends RuleVocabulary = RuleVocabulary>(
  vocabulary?: Vocabulary,
  options: RuleOptions = {},
): Promise<StandaloneRules<Vocabulary>> {
  const engine = new Engine(
    await localCore(),
    languageOf(vocabulary ?? NO_VOCABULARY),
    defaultLimits,
    options,
  );
  return engine as StandaloneRules<Vocabulary>;
}
