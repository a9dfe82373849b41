export { addRules } from "./add-rules.js";
export { createRuleBatch, type RuleBatch } from "./batch.js";
export { checkRules } from "./check.js";
export { createRules } from "./create-rules.js";
export { deepRockGalactic } from "./deep-rock/preset.js";
export type {
  RuleEvents,
  RuleFacts,
  RuleLoad,
  RuleOptions,
  RuleOutput,
  RuleOverride,
  RulePool,
  RuleRange,
  Rules,
  RuleState,
  RuleValue,
  StandaloneRules,
} from "./rules.js";
export type { RuleSimulation, RuleSimulationOptions, RuleSimulator } from "./simulate/simulation.js";
export { createRuleSimulator } from "./simulate/simulator.js";
export {
  defineVocabulary,
  type RuleFact,
  type RuleMutator,
  type RuleSlot,
  type RuleType,
  type RuleVocabulary,
} from "./vocabulary.js";
