export { addRules, checkModRules } from "./add-rules.js";
export { deepRockGalactic } from "./deep-rock/preset.js";
export { ruleMessageHook, ruleWaveHook } from "./hooks.js";

export type { RuleEvents, Rules } from "./rules.js";
export type { RuleVocabulary } from "./vocabulary.js";
