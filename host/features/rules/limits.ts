import type { LimitTable } from "../../../sandbox/limits.js";

export const rulesLimits = {
  ruleFileBytes: [8_388_608, "Size of a rule file or a scenario that the game or the command reads."],
  ruleDepth: [200, "Nesting of objects and arrays in a rule file."],
  ruleOperations: [4_000_000, "Operations, and words of state, that compiling one rule file may make."],
  modRuleBytes: [524_288, "Size of all of one mod's rule files."],
  modRuleOperations: [
    200_000,
    "Operations, and words of state, that compiling all of one mod's rule files may make.",
  ],
  modRuleValues: [
    2_000,
    "Values that can change, wave spawners, messages and sounds in all of one mod's rule files.",
  ],
  modRuleEventsPerStep: [32, "Waves, messages and sounds that one mod's rules may start in one step."],
  publishedFactsPerMod: [256, "Facts that one mod's script publishes to rule files."],
  ruleStepsPerTick: [16, "Rule steps that one tick runs. After a long pause, later ticks run the rest."],
} as const satisfies LimitTable;
