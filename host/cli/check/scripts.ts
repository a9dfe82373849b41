import type { Fault, BaseHost, ModPackage } from "../../kernel/mods/index.js";
import { API_VERSION } from "../../kernel/mods/reading/manifest.js";
import { MAX_DIAGNOSTICS } from "../../kernel/text/index.js";

const ENTRY = ".check/entry.js";
const LINKED = "linked";

/**
 * Compiles scripts and links their imports in the real engine, and gives the first thing that fails. The first
 * module to run is one that throws, so nothing of the mod does.
 */
async function linkFault(
  host: BaseHost,
  mod: ModPackage,
  scripts: readonly string[],
): Promise<Fault | undefined> {
  const imports = ["./stop.js", ...scripts.map((file) => `../${file}`)];
  const files = {
    ...Object.fromEntries([...mod.files].filter(([file]) => !/^mod\.json$/i.test(file))),
    "mod.json": JSON.stringify({ id: "modyard.check", version: "1.0.0", api: API_VERSION, main: ENTRY }),
    [ENTRY]: imports.map((file) => `import ${JSON.stringify(file)};`).join("\n"),
    ".check/stop.js": `throw new Error("${LINKED}");`,
  };
  const [status] = await host.load([{ files }]);
  await host.unload(status!.id);
  const { stack, ...fault } = status!.fault!;
  if (fault.message === `Error: ${LINKED}`) return undefined;
  return fault.file?.startsWith(".check/")
    ? { code: fault.code, message: fault.message, file: scripts[0] }
    : fault;
}

/** The first syntax or import error in each script. */
export async function scriptFaults(
  host: BaseHost,
  mod: ModPackage,
  scripts: readonly string[],
): Promise<Fault[]> {
  const fault = scripts.length > 0 ? await linkFault(host, mod, scripts) : undefined;
  if (!fault || scripts.length === 1) return fault ? [fault] : [];
  // Halving finds the few broken scripts of a large mod without compiling it once for each.
  const half = scripts.length >> 1;
  const faults = await scriptFaults(host, mod, scripts.slice(0, half));
  return faults.length >= MAX_DIAGNOSTICS
    ? faults
    : [...faults, ...(await scriptFaults(host, mod, scripts.slice(half)))];
}
