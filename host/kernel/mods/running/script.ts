import { type Fault, FaultError } from "../../../../sandbox/fault.js";
import { Sandbox } from "../../../../sandbox/instance.js";
import type { SandboxOptions } from "../../../../sandbox/options.js";
import type { Sources } from "../../../../sandbox/sources.js";
import { decodeText, encodingWarnings, parseJson } from "../../text/index.js";
import type { ModPackage } from "../reading/package.js";
import { placerOf } from "./placing.js";
import type { Services } from "./services.js";

export function sourcesOf(files: ModPackage["files"], warn?: (warning: Fault) => void): Sources {
  function text(file: string): string {
    const decoded = decodeText(files.get(file)!);
    for (const { code, message } of encodingWarnings(decoded)) warn?.({ code, message, file });
    return decoded.text;
  }
  return {
    paths: [...files.keys()],
    bytes: (path) => files.get(path)!,
    text,
    json(file) {
      const { value, diagnostics } = parseJson(text(file));
      const error = diagnostics.find(({ severity }) => severity === "error");
      if (!error) return value;
      throw new FaultError({
        code: "syntax-error",
        message: error.message,
        file,
        line: error.line,
        column: error.column,
      });
    },
  };
}

/** FNV-1a and a final mix, so that each mod has a stream of its own. The engine's generator must not start at 0. */
export function seedOf(seed: number, id: string): bigint {
  let hash = 0xcbf29ce484222325n;
  for (const character of `${seed}/${id}`) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(character.charCodeAt(0))) * 0x100000001b3n);
  }
  return BigInt.asIntN(64, (hash ^ (hash >> 32n)) * 0x9e3779b97f4a7c15n) || 1n;
}

export function createSandbox(
  mod: ModPackage,
  services: Services,
  serve: SandboxOptions["serve"],
  later?: SandboxOptions["later"],
  create: (options: SandboxOptions) => Promise<Sandbox> = Sandbox.create,
): Promise<Sandbox> {
  if (mod.buildFault) return Promise.reject(new FaultError(mod.buildFault));
  const { limits, clock, supervisor } = services;
  const warn = (warning: Fault): void => services.events.emit("warning", { mod: mod.id, ...warning });
  return create({
    limits,
    marginFuel: limits.callFuel,
    seed: seedOf(services.seed, mod.id),
    sources: sourcesOf(mod.files, warn),
    api: services.catalogue.outline(),
    nowMs: () => clock.startDateMs + clock.timeMs,
    period: () => supervisor.period,
    startDateMs: clock.startDateMs,
    serve,
    later,
    profile: supervisor.profile && ((name) => supervisor.profile!.begin(supervisor.stack.at(-1)!, name)),
    warn,
  });
}

/** The budget for starting a mod. Embedded WebAssembly adds to it, up to three times as much again. */
export function loadingFuel(sandbox: Sandbox | undefined, { loadFuel }: Services["limits"]): number {
  return Math.min(loadFuel + Math.min(sandbox?.decodingFuel ?? 0, 3 * loadFuel), Math.max(loadFuel, 1e9));
}

/** The first thing that keeps a mod's scripts from compiling. Nothing of the mod runs. */
export async function compileFault(mod: ModPackage, services: Services): Promise<Fault | undefined> {
  const main = mod.manifest?.main;
  if (main === undefined) return undefined;
  try {
    const sandbox = await createSandbox(mod, services, () => undefined);
    const { fault } = await services.pacer.step("compiling", () =>
      sandbox.load(main, false, loadingFuel(sandbox, services.limits)),
    );
    await services.pacer.pause();
    return fault && (await placerOf(mod.files, services))({ file: main, ...fault });
  } catch (error) {
    if (error instanceof FaultError) return error.fault;
    throw error;
  }
}
