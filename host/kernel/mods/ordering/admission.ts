import satisfies from "semver/functions/satisfies.js";
import type { Fault } from "../../../../sandbox/fault.js";
import { didYouMean, quote } from "../../text/index.js";
import type { Manifest } from "../reading/manifest.js";
import { loadOrder } from "./order.js";
import type { ModPackage } from "../reading/package.js";

/** Whether `ranges` names this mod at its version. */
export function covers(ranges: Record<string, string>, { id, version }: Manifest): boolean {
  return Object.hasOwn(ranges, id) && satisfies(version, ranges[id]!, { includePrerelease: true });
}

/** Why a mod cannot start beside those that run, if it cannot. `known` has the ids of all mods, running or not. */
export function obstacle(
  mod: ModPackage,
  running: readonly Manifest[],
  known: ReadonlySet<string>,
): Fault | undefined {
  const manifest = mod.manifest!;
  for (const [id, range] of Object.entries(manifest.dependencies)) {
    const found = running.find((other) => other.id === id);
    if (found && covers(manifest.dependencies, found)) continue;
    const why = found
      ? `but version ${found.version} is loaded`
      : `which is not ${known.has(id) ? "running" : "installed"}`;
    const others = [...known].filter((other) => other !== manifest.id);
    return {
      code: "missing-dependency",
      message: `It needs "${id}" ${range}, ${why}.${found || known.has(id) ? "" : didYouMean(id, others)}`,
      ...mod.locate("dependencies", id),
    };
  }
  for (const other of running) {
    if (covers(manifest.conflicts, other) || covers(other.conflicts, manifest)) {
      return {
        code: "conflict",
        message: `It conflicts with "${other.id}", which loaded first.`,
        ...mod.locate("conflicts"),
      };
    }
    if (manifest.group !== undefined && manifest.group.toLowerCase() === other.group?.toLowerCase()) {
      const message = `Only one mod of the group ${quote(manifest.group)} may run, and "${other.id}" loaded first.`;
      return { code: "conflict", message, ...mod.locate("group") };
    }
  }
  return undefined;
}

/** A warning for each optional dependency that runs at a version outside its range. */
export function optionalMismatches(mod: ModPackage, running: readonly Manifest[]): Fault[] {
  const ranges = mod.manifest!.optionalDependencies;
  return running
    .filter((other) => Object.hasOwn(ranges, other.id) && !covers(ranges, other))
    .map(({ id, version }) => ({
      code: "missing-dependency",
      message: `It works with "${id}" ${ranges[id]}, but version ${version} is loaded.`,
      ...mod.locate("optionalDependencies", id),
    }));
}

/** A warning for each optional dependency or conflict that would name a known mod, but for its letter case. */
function caseSlips(mod: ModPackage, known: readonly string[]): Fault[] {
  return (["optionalDependencies", "conflicts"] as const).flatMap((field) =>
    Object.keys(mod.manifest![field]).flatMap((id) => {
      const meant = known.find((other) => other.toLowerCase() === id.toLowerCase());
      if (meant === undefined || known.includes(id)) return [];
      const message = `No mod has the id "${id}", and letter case counts. Did you mean "${meant}"?`;
      return [{ code: "unknown-mod", message, ...mod.locate(field, id) }];
    }),
  );
}

/**
 * Puts a batch of mods in load order, those with errors last, and adds the errors of the batch as a whole: cycles,
 * and ids that are `taken` or repeated. Of two new mods with one id neither is the obvious choice, so both get one.
 */
export function arrange(
  batch: readonly ModPackage[],
  taken: ReadonlySet<string>,
  preferred: readonly string[],
): ModPackage[] {
  const mods = [...batch].sort((a, b) => (a.id < b.id ? -1 : Number(a.id > b.id)));
  const known = [...taken, ...mods.map(({ id }) => id)];
  for (const mod of mods.filter(({ manifest }) => manifest)) {
    mod.warnings.push(...caseSlips(mod, known));
    const twin = mods.some((other) => other !== mod && other.manifest?.id === mod.id);
    const origins = new Set(
      mods.flatMap(({ manifest, origin }) => (manifest?.id === mod.id && origin) || []),
    );
    const which =
      origins.size > 1 ? ` They are ${[...origins].map((name) => quote(name)).join(" and ")}.` : "";
    const message = twin
      ? `Two mods have the id "${mod.id}". Remove one.${which}`
      : `A mod "${mod.id}" is running already.`;
    if (twin || taken.has(mod.id)) mod.errors.push({ code: "duplicate-id", message, ...mod.locate("id") });
  }
  const sound = new Map(mods.filter(({ errors }) => errors.length === 0).map((mod) => [mod.id, mod]));
  const { ids, cycles } = loadOrder(
    [...sound.values()].map((mod) => mod.manifest!),
    preferred,
  );
  for (const [id, cycle] of cycles) {
    const mod = sound.get(id)!;
    const message = `It depends on itself: ${cycle.join(" → ")}.`;
    mod.errors.push({ code: "dependency-cycle", message, ...mod.locate("dependencies") });
  }
  return [...ids.map((id) => sound.get(id)!), ...mods.filter((mod) => sound.get(mod.id) !== mod)];
}
