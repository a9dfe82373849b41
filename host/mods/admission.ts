import satisfies from "semver/functions/satisfies.js";
import type { Fault } from "../../sandbox/fault.js";
import { quote } from "../text/index.js";
import type { Manifest } from "./manifest.js";
import type { ModPackage } from "./package.js";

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
    return {
      code: "missing-dependency",
      message: `It needs "${id}" ${range}, ${why}.`,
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
