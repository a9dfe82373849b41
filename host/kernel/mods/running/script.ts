import { type Fault, FaultError } from "../../../../sandbox/fault.js";
import { Sandbox } from "../../../../sandbox/instance.js";
import type { SandboxOptions } from "../../../../sandbox/options.js";
import type { ModPackage } from "../reading/package.js";
import { sourcesOf } from "../reading/sources.js";
import { compileAhead, surveyAhead } from "../offloading/ahead.js";
import { placerOf } from "./placing.js";
import type { Services } from "./services.js";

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

/** The budget for compiling a mod, or for starting it. What a large one needs `more` is given up to three times over. */
export function loadingFuel({ loadFuel }: Services["limits"], more = 0): number {
  return Math.min(loadFuel + Math.min(more, 3 * loadFuel), Math.max(loadFuel, 1e9));
}

/** The first thing that keeps a mod's scripts from compiling. Nothing of the mod runs. */
export async function compileFault(mod: ModPackage, services: Services): Promise<Fault | undefined> {
  const main = mod.manifest?.main;
  if (main === undefined) return undefined;
  try {
    const place = placerOf(await surveyAhead(mod, services));
    const sandbox = await createSandbox(mod, services, () => undefined);
    const fuel = loadingFuel(services.limits, sandbox.compilingFuel);
    await compileAhead(sandbox, mod, fuel, services);
    const { fault } = await services.pacer.step("compiling", () => sandbox.load(main, false, fuel));
    await services.pacer.pause();
    return fault && place({ file: main, ...fault });
  } catch (error) {
    if (error instanceof FaultError) return error.fault;
    throw error;
  }
}
