import type { Fault } from "../../../../sandbox/fault.js";
import type { Survey } from "../reading/survey.js";
import { SourceMaps } from "./source-maps.js";

const MAX_FRAMES = 12;

/** Puts a fault from a mod's sandbox in the terms of the modder's own files. */
export type Placer = (fault: Fault) => Fault;

export const withShortStack: Placer = (fault) =>
  fault.stack ? { ...fault, stack: fault.stack.split("\n", MAX_FRAMES).join("\n") } : fault;

export function placerOf({ maps }: Survey): Placer {
  if (maps.size === 0) return withShortStack;
  const sourceMaps = new SourceMaps(maps);
  return (fault) => withShortStack(sourceMaps.translate(fault));
}
