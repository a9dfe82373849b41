import { createHash } from "node:crypto";
import inspector from "node:inspector";
import { type BaseHost, kernelOf, type ModSource } from "../../kernel/mods/index.js";
import { readPackage } from "../../kernel/mods/reading/package.js";
import { debugEngine } from "./engine.js";

export const NOT_SANDBOXED =
  "runs on Node's own engine, NOT in the sandbox and not metered. Debug only mods that you trust.";

function digestOf(files: ReadonlyMap<string, Uint8Array>): string {
  const hash = createHash("sha256");
  for (const [name, bytes] of files) hash.update(JSON.stringify([name, bytes.length])).update(bytes);
  return hash.digest("hex");
}

/** Listens on loopback, unless a debugger has started this process and is attached already. Gives the address. */
export function listen(port: number): string | undefined {
  if (!inspector.url()) inspector.open(port, "127.0.0.1");
  return inspector.url();
}

/**
 * Gives the function by which versions of the mod in `folder` are named for debugging. A mod is known by all of its
 * files, since another could take its id. All others stay in the sandbox.
 */
export function debugMods(
  host: BaseHost,
  folder: string,
  pausesAtFirst = false,
): (source: ModSource) => void {
  const trusted = new Set<string>();
  kernelOf(host).extend({
    sandbox(mod, options, create) {
      if (!trusted.has(digestOf(mod.files))) return create(options);
      const engine = debugEngine(folder, mod.manifest.main!, pausesAtFirst);
      pausesAtFirst = false;
      return create({ ...options, engine });
    },
  });
  return (source) => void trusted.add(digestOf(readPackage(source, host.limits, []).files));
}
