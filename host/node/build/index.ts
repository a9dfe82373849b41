import { realpath } from "node:fs/promises";
import type { Fault, ModSource } from "../../kernel/mods/index.js";
import { readPackage, withBuildFault } from "../../kernel/mods/reading/package.js";
import type { Limits } from "../../limits.js";
import type { BuildStage, Draft } from "./draft.js";
import { needsBundling } from "./needs.js";

/** In order. Each loads its compiler only for a mod that needs it. Bundling is last, and sees what the others made. */
const STAGES: readonly BuildStage[] = [
  async (draft) => {
    const sources = [...draft.files.keys()].filter((file) => /\.as\.ts$/i.test(file)).sort();
    if (sources.length > 0)
      await (await import("./assemblyscript/index.js")).compileAssemblyScript(draft, sources);
  },
  async (draft) => {
    const needy = await needsBundling(draft);
    if (needy.size > 0) await (await import("./bundle-scripts.js")).bundleScripts(draft, needy);
  },
];

export interface BuiltMod {
  /** What a host loads: the given source itself, if nothing had to be built. After an error it does not start. */
  source: ModSource;
  errors: Fault[];
  /** The scripts that could not be built, in a mod that can start without them. */
  failed: ReadonlySet<string>;
}

/**
 * Makes a mod as it is written into one that needs no compiler and no node_modules. Nothing of the mod runs.
 * Packages are looked for from `place`, the folder that it was read from.
 */
export async function buildMod(source: ModSource, limits: Limits, place?: string): Promise<BuiltMod> {
  const { files, manifest, errors } = readPackage(source, limits, []);
  const failed = new Set<string>();
  if (!manifest || errors.length > 0) return { source, errors: [], failed };
  const folder = place !== undefined && "files" in source ? await realpath(place) : undefined;
  const draft: Draft = {
    files: new Map(files),
    manifest,
    folder,
    limits,
    errors: [],
    strayErrors: [],
    failed,
  };
  for (const stage of STAGES) if (draft.errors.length === 0) await stage(draft);

  const all = [...draft.errors, ...draft.strayErrors];
  if (draft.errors[0]) return { source: withBuildFault(source, draft.errors[0]), errors: all, failed };
  const same =
    draft.files.size === files.size && [...files].every(([file, bytes]) => draft.files.get(file) === bytes);
  return {
    source: same ? source : { name: source.name, files: Object.fromEntries(draft.files) },
    errors: all,
    failed,
  };
}
