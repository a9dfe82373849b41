import { fileURLToPath } from "node:url";
import { fail } from "../../errors.js";
import type { ModSource } from "../../kernel/mods/index.js";
import type { Limits } from "../../limits.js";
import { buildMod } from "../build/index.js";
import { buildMods } from "../build-mods.js";
import type { ModPlace } from "./tested-mod.js";

export async function sourcesAt(place: ModPlace, limits: Limits): Promise<ModSource[]> {
  if (place instanceof URL) return sourcesAt(fileURLToPath(place), limits);
  if (typeof place !== "string") return [(await buildMod(place, limits)).source];
  return buildMods(place, limits);
}

export async function oneSourceAt(place: ModPlace, limits: Limits): Promise<ModSource> {
  const [source, another] = await sourcesAt(place, limits);
  if (source && !another) return source;
  return fail(
    "no-mods",
    `${String(place)} has no mod.json. Give one mod's folder or zip, and others in "with".`,
  );
}
