import { defineHook, typedArray, z } from "modyard";

export const runStart = defineHook({
  name: "runStart",
  kind: "notify",
  description: "A new game begins.",
  event: z.object({}),
});

export const waveBreak = defineHook({
  name: "waveBreak",
  kind: "notify",
  description: "The arena is empty for a few seconds, before this wave.",
  event: z.object({ wave: z.int(), player: z.string() }),
});

export const waveStart = defineHook({
  name: "waveStart",
  kind: "notify",
  description: "Foes begin to come.",
  event: z.object({ wave: z.int() }),
});

const factor = z.number().min(0.1).max(10);

export const shipStats = defineHook({
  name: "shipStats",
  kind: "modify",
  description: "What the ship's damage, rate of fire and speed are multiplied by in this frame.",
  event: z.object({ damage: factor, rate: factor, speed: factor }),
});

const column = typedArray(Float32Array);

export const swarmMove = defineHook({
  name: "swarmMove",
  kind: "modify",
  description: "Moves the whole swarm by one frame. A mote keeps its index until it is shot.",
  event: z.object({
    ...{ x: column, y: column, vx: column, vy: column },
    ...{ shipX: z.number(), shipY: z.number(), age: z.number(), seconds: z.number() },
  }),
  writable: ["x", "y", "vx", "vy"],
});
