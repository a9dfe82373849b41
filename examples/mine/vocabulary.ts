import { defineVocabulary } from "modyard";

/** What this game's rule files can read, and what they can set. */
export const vocabulary = defineVocabulary({
  facts: {
    Miners: { type: "number", default: 1, description: "How many miners there are." },
    MinersDown: { type: "number", description: "How many of them are knocked out." },
    TeamHealth: { type: "number", default: 1, description: "Their mean health, from 0 to 1." },
    Haul: { type: "number", description: "What the ore in the cart is worth." },
    Bugs: { type: "number", description: "How many bugs are alive." },
  },
  mutators: {
    ByMiners: { kind: "index", fact: "Miners", from: 1, description: "An entry for each size of crew." },
  },
  players: "Miners",
  outputs: {
    Name: "raw",
    Description: "raw",
    BugSpeed: { type: "number", default: 1, min: 0.1, max: 4, description: "Multiplies bugs' speed." },
    BugDamage: { type: "number", default: 1, min: 0, max: 10, description: "Multiplies their bite." },
    Waves: { type: "waves", description: "A wave's `Difficulty` is how many bugs it brings." },
    Messages: { type: "messages", sender: "Foreman" },
  },
});
