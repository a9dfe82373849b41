/** The long parts of loading. Each is done by a worker if it is worth one, and gives the same result either way. */
import { glances, isScript } from "../../../../sandbox/extras/glance.js";
import type { Sandbox } from "../../../../sandbox/instance.js";
import { isImportable, isTypeScript } from "../../../../sandbox/modules.js";
import { runsLong, type Scene, sceneOf } from "../../../../sandbox/rehearsal.js";
import type { Steps } from "../../wasm-core/instance.js";
import type { ModSource } from "../host.js";
import { unpack, type Unpacked } from "../reading/files.js";
import type { ModPackage } from "../reading/package.js";
import { mayBeMap, survey, type Survey } from "../reading/survey.js";
import type { Services } from "../running/services.js";

/** Less than each of these takes under a frame, which is sooner than a worker starts. */
const LARGE_ZIP_BYTES = 256 * 1024;
const LARGE_SCRIPT_BYTES = 64 * 1024;
const LONG_RUN_FUEL = 1_000_000;

const TYPESCRIPT_WEIGHT = 4;
const COPY_STEP_BYTES = 2 ** 20;

const surveys = new WeakMap<ModPackage, Survey>();

function isLarge({ files }: ModPackage): boolean {
  let weight = 0;
  for (const [path, { length }] of files)
    if (isScript(path) || mayBeMap(path)) weight += length * (isTypeScript(path) ? TYPESCRIPT_WEIGHT : 1);
  return weight >= LARGE_SCRIPT_BYTES;
}

/** Every file's name, but the content of only those that a worker will read. */
function filesToSend({ files }: ModPackage, isRead?: (path: string) => boolean): Map<string, Uint8Array> {
  const nothing = new Uint8Array();
  return new Map(Array.from(files, ([path, bytes]) => [path, isRead?.(path) ? bytes : nothing]));
}

/** The game keeps its own, and sending 30 MB in one go would itself be a stall. */
function* copyOf(bytes: Uint8Array): Steps<Uint8Array<ArrayBuffer>> {
  const copy = new Uint8Array(bytes.length);
  for (let at = 0; at < bytes.length; at += COPY_STEP_BYTES)
    yield copy.set(bytes.subarray(at, at + COPY_STEP_BYTES), at);
  return copy;
}

export async function unpackAhead(
  source: ModSource,
  { limits, pacer, workers }: Services,
): Promise<Unpacked> {
  const given = "files" in source || "unreadable" in source ? new Uint8Array() : source.zip;
  if (workers.available && given.length >= LARGE_ZIP_BYTES && given.length <= limits.modBytes) {
    const zip = await pacer.through("reading", copyOf(given));
    const unpacked = await workers.run("unpack", { zip, limits }, [zip.buffer]);
    if (unpacked) return unpacked;
  }
  return pacer.through("reading", unpack(source, limits));
}

export async function surveyAhead(mod: ModPackage, { limits, pacer, workers }: Services): Promise<Survey> {
  let found = surveys.get(mod);
  if (!found && isLarge(mod)) {
    const files = filesToSend(mod, (path) => isScript(path) || mayBeMap(path));
    found = await pacer.step("compiling", () => workers.run("survey", { files, limits }));
    for (const [file, glance] of found?.glances ?? []) glances.set(mod.files.get(file)!, glance);
  }
  found ??= await pacer.through("compiling", survey(mod.files, limits));
  surveys.set(mod, found);
  return found;
}

/** Leaves the sandbox ready to take over the outcome at its next `load`. */
async function rehearse(
  sandbox: Sandbox,
  scene: Scene,
  files: ModPackage["files"],
  { workers }: Services,
): Promise<void> {
  const buffers = [scene.image.heap.buffer as ArrayBuffer];
  const [rehearsed, warnings = []] = (await workers.run("rehearse", { scene, files }, buffers)) ?? [];
  sandbox.rehearsed = rehearsed;
  for (const warning of warnings) sandbox.options.warn?.(warning);
}

/** The debugger's engine has no memory to copy. */
const canRehearse = (sandbox: Sandbox, { workers }: Services): boolean =>
  workers.available && !sandbox.options.engine;

/** Strips the types from a large mod's scripts, and compiles them. */
export async function compileAhead(
  sandbox: Sandbox,
  mod: ModPackage,
  fuel: number,
  services: Services,
): Promise<void> {
  if (!canRehearse(sandbox, services) || !isLarge(mod)) return;
  const scene = await services.pacer.step("compiling", () =>
    sceneOf(sandbox, mod.manifest!.main!, false, fuel),
  );
  await rehearse(sandbox, scene, filesToSend(mod, isImportable), services);
}

/** Runs a script that is slow to make its first call to the game, in case it never makes one. */
export async function startAhead(
  sandbox: Sandbox,
  mod: ModPackage,
  fuel: number,
  services: Services,
): Promise<void> {
  // One that holds WebAssembly as base64 is slow for a good reason, and would only decode it twice.
  if (!canRehearse(sandbox, services) || fuel <= LONG_RUN_FUEL || sandbox.decodingFuel > 0) return;
  const main = mod.manifest!.main!;
  const scene = await services.pacer.step(
    "starting",
    () => runsLong(sandbox, main, LONG_RUN_FUEL) && sceneOf(sandbox, main, true, fuel),
  );
  if (scene) await rehearse(sandbox, scene, filesToSend(mod), services);
}
