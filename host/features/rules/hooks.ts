import * as z from "zod";
import { defineHook } from "../../kernel/hooks/index.js";

const origin = {
  time: z.number().describe("The rules' time, in seconds."),
  file: z.string(),
  mod: z.string().optional().describe("Absent for the game's own files."),
};

export const ruleWaveHook = defineHook({
  name: "rules.wave",
  kind: "notify",
  description: "A wave spawner of a rule file went off.",
  permission: "rules",
  event: z.object({
    ...origin,
    name: z.string().optional(),
    enemies: z.array(z.string()).optional().describe("Absent for the whole pool."),
    difficulty: z.number(),
    distance: z.number(),
    locations: z.number(),
    alert: z.boolean(),
  }),
});

export const ruleMessageHook = defineHook({
  name: "rules.message",
  kind: "notify",
  description: "A rule file sent a message.",
  permission: "rules",
  event: z.object({ ...origin, text: z.string(), sender: z.string(), type: z.string() }),
});
