/** What the game is made of. Mods change these rows, and add their own, with files in data/. */
import { assetRef, defineTable, rowRef, z } from "modyard";

export const bugs = defineTable({
  name: "bugs",
  description: "The kinds of bug that waves bring.",
  visible: true,
  row: z.object({
    health: z.number().min(1).max(1000),
    speed: z.number().min(0).max(10).describe("In tiles a second."),
    bite: z.number().min(0).max(100),
    joins: rowRef("bugs").optional().describe("It comes in every wave that brings this bug."),
    picture: assetRef("image").optional().describe("Facing right, and at most 32 pixels each way."),
    sound: assetRef("sound").optional().describe("Played when it appears."),
  }),
  rows: {
    mite: { health: 10, speed: 2.4, bite: 3 },
    crawler: { health: 30, speed: 1.7, bite: 7 },
    brute: { health: 90, speed: 1.1, bite: 18 },
  },
});

const color = z.string().regex(/^#[\da-f]{6}$/i, 'expected a colour such as "#f8c13e".');

export const oreItem = z.enum(["coal", "gold", "crystal"]);

export const ores = defineTable({
  name: "ores",
  description: "The veins in the rock. A change digs a new cave.",
  visible: true,
  row: z.object({
    share: z.number().min(0).max(0.5).describe("Of the solid ground."),
    item: oreItem.describe("What digging it gives."),
    count: z.int().min(0).max(99).default(2),
    look: z.enum(["nuggets", "spires"]).default("nuggets"),
    colors: z.tuple([color, color, color]).describe("Highlight, body and shade."),
  }),
  rows: {
    crystal: { share: 0.025, item: "crystal", look: "spires", colors: ["#e8fcff", "#5fd4ff", "#2b7fd1"] },
    gold: { share: 0.065, item: "gold", colors: ["#fff3b8", "#f8c13e", "#b9741a"] },
    coal: { share: 0.13, item: "coal", colors: ["#c3cde6", "#1b1d2a", "#08090f"] },
  },
});

export type BugRow = z.output<typeof bugs.row>;
export type OreRow = z.output<typeof ores.row>;
