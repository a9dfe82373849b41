export { checkModRules } from "./add-rules.js";
export { ruleMessageHook, ruleWaveHook } from "./hooks.js";
