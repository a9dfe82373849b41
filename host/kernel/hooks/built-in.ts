import * as z from "zod";
import { defineHook } from "./hook.js";

export const tickHook = defineHook({
  name: "tick",
  kind: "notify",
  description: "Game time has advanced.",
  event: z.object({
    tick: z.number().describe("Counts from 1."),
    deltaMs: z.number(),
    timeMs: z.number(),
  }),
});

export const initHook = defineHook({
  name: "init",
  kind: "notify",
  description: "This mod's script has run, after those of its dependencies. It has the loading budget.",
  event: z.object({}),
});

export const unloadHook = defineHook({
  name: "unload",
  kind: "notify",
  description:
    "This mod is about to be unloaded or reloaded, or its dependency stopped. A mod that fails gets none.",
  event: z.object({}),
});

/** A game's own hook of this name takes its place: see `Dispatcher.defineDefault`. */
export const saveHook = defineHook({
  name: "save",
  kind: "notify",
  description:
    "A save is about to be made. Put what must be in it into storage now, without awaiting anything.",
  event: z.object({}),
});
