import type { ModSource } from "../kernel/mods/index.js";
import { defaultLimits, type Limits } from "../limits.js";
import { findMods, readMod } from "./read-mods.js";

/**
 * As `readMods`, for mods that are still as they were written: it compiles their AssemblyScript and bundles their npm
 * packages, as the command does. A mod that cannot be built is given all the same, and loading it reports why.
 */
export async function buildMods(place: string, limits: Limits = defaultLimits): Promise<ModSource[]> {
  const { buildMod } = await import("./build/index.js");
  const sources: ModSource[] = [];
  for (const found of await findMods(place))
    sources.push((await buildMod(await readMod(found, limits), limits, found)).source);
  return sources;
}
