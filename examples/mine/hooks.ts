import { defineHook, typedArray, z } from "modyard";
import { oreItem } from "./tables.js";

const bugKind = z.string().max(600).describe("The id of a row of the table `bugs`.");

export const login = defineHook({
  name: "login",
  kind: "modify",
  description: "A miner is joining.",
  event: z.object({
    miner: z.string(),
    name: z.string().min(1).max(32),
    lamp: z.enum(["amber", "white", "green"]),
  }),
  writable: ["name", "lamp"],
});

export const minerSpawn = defineHook({
  name: "minerSpawn",
  kind: "modify",
  description: "A miner enters the cave, or gets up again.",
  event: z.object({
    miner: z.string(),
    health: z.number().min(1).max(1000),
    speed: z.number().min(1).max(10).describe("In tiles a second."),
  }),
  writable: ["health", "speed"],
});

export const giveItem = defineHook({
  name: "giveItem",
  kind: "modify",
  description: "A new miner is handed a piece of gear. Name another item to swap it.",
  event: z.object({ miner: z.string(), item: z.string().max(256) }),
  writable: ["item"],
});

export const bugSpawn = defineHook({
  name: "bugSpawn",
  kind: "modify",
  description: "A bug is about to appear. Change its kind to replace it, or set `remove`.",
  event: z.object({ kind: bugKind, remove: z.boolean() }),
});

export const bugRemoval = defineHook({
  name: "bugRemoval",
  kind: "veto",
  description: "A mod has asked to remove a bug. Refuse, to keep it whatever other mods want.",
  event: z.object({ kind: bugKind }),
});

export const damage = defineHook({
  name: "damage",
  kind: "modify",
  description: "A bug bites a miner.",
  event: z.object({ miner: z.string(), bug: bugKind, amount: z.number().min(0).max(1000) }),
  writable: ["amount"],
});

export const dig = defineHook({
  name: "dig",
  kind: "modify",
  description: "A miner has broken a vein, and gets its ore.",
  event: z.object({
    miner: z.string(),
    ore: oreItem,
    count: z.int().min(0).max(99),
  }),
  writable: ["ore", "count"],
});

export const bugKilled = defineHook({
  name: "bugKilled",
  kind: "notify",
  description: "A miner has killed a bug.",
  event: z.object({ miner: z.string(), kind: bugKind }),
});

export const MOTHS = 2150;
const place = typedArray(Float32Array, { finite: true }).describe("In tiles, for each moth.");

export const moths = defineHook({
  name: "moths",
  kind: "modify",
  description: "The moths fly for one step. They are only for show.",
  event: z.object({
    x: place,
    y: place,
    glow: typedArray(Uint8Array, { max: 2 }).describe(
      "0 for a moth that is hidden, 1 for green, 2 for amber.",
    ),
    lampX: z.number(),
    lampY: z.number(),
    seconds: z.number(),
  }),
  writable: ["x", "y", "glow"],
});

export const hooks = [login, minerSpawn, giveItem, bugSpawn, bugRemoval, damage, dig, bugKilled, moths];
