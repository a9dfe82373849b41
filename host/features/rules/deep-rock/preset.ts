import type { RuleVocabulary } from "../vocabulary.js";
import { facts } from "./facts.js";
import { mutators } from "./mutators.js";
import { outputs } from "./outputs.js";

/** The vocabulary of Custom Difficulty 2, the difficulty mod for Deep Rock Galactic. */
// The marks let a bundler drop it from games that have their own.
export const deepRockGalactic = {
  facts: /* @__PURE__ */ facts(),
  mutators: /* @__PURE__ */ mutators(),
  outputs: /* @__PURE__ */ outputs(),
  players: "DwarfCount",
  population: { alive: "EnemyCount", killed: "EnemiesKilled" },
} satisfies RuleVocabulary;
