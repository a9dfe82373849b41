/** What mods fill with no script. The game has no foes or weapons of its own: see mods/core. */
import { assetRef, defineTable, rowRef, z } from "modyard";

const name = z.string().max(80);
const color = z.string().regex(/^#[0-9a-f]{6}$/i);

export const foes = defineTable({
  name: "foes",
  description: "What the player fights. Lengths are in pixels, and times in seconds.",
  row: z.object({
    name,
    picture: assetRef("image").describe("Facing right. The frames of a sheet are played in turn."),
    color,
    radius: z.number().min(6).max(90),
    health: z.number().min(1).max(5_000),
    speed: z.number().min(0).max(600),
    moves: z.enum(["chase", "weave", "charge", "circle"]).default("chase"),
    damage: z.number().min(0).max(100).default(12),
    score: z.int().min(0).max(10_000).default(10),
    firstWave: z.int().min(1).default(1),
    weight: z.number().min(0).max(100).default(1).describe("How often it comes, beside the others."),
    pack: z.int().min(1).max(12).default(1).describe("How many come at once."),
    boss: z.boolean().default(false).describe("It comes once, and its wave lasts until it is beaten."),
    volley: z.object({ every: z.number().min(0.3), shots: z.int().min(1).max(24) }).optional(),
    splitsInto: rowRef("foes").optional(),
    sound: assetRef("sound").optional().describe("As it is destroyed."),
  }),
});

export const weapons = defineTable({
  name: "weapons",
  description: "What the player fires. The first is theirs for good; foes drop the others.",
  row: z.object({
    name,
    color,
    damage: z.number().min(0).max(1_000),
    perSecond: z.number().min(0.2).max(30),
    speed: z.number().min(100).max(1_800),
    shots: z.int().min(1).max(16).default(1),
    spread: z.number().min(0).max(360).default(0).describe("In degrees."),
    pierces: z.int().min(0).max(20).default(0),
    sound: assetRef("sound").optional(),
  }),
});

export type FoeKind = z.output<typeof foes.row>;
export type Weapon = z.output<typeof weapons.row>;
