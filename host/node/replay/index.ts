import { FaultError } from "../../../sandbox/fault.js";
import { Sandbox } from "../../../sandbox/instance.js";
import type { SandboxOptions } from "../../../sandbox/options.js";
import type { ApiOutline } from "../../../sandbox/mailbox.js";
import { fail } from "../../errors.js";
import { readRecording } from "../../features/recordings/file.js";
import { formatFault } from "../../kernel/mods/events.js";
import type { ModSource } from "../../kernel/mods/index.js";
import { checkOptions } from "../../kernel/mods/open-host.js";
import { readPackage } from "../../kernel/mods/reading/package.js";
import { survey } from "../../kernel/mods/reading/survey.js";
import { finish } from "../../kernel/wasm-core/instance.js";
import { placerOf } from "../../kernel/mods/running/placing.js";
import { sourcesOf } from "../../kernel/mods/reading/sources.js";
import { defaultLimits, type Limits } from "../../limits.js";
import type { Replayed } from "./outcome.js";
import { Player } from "./player.js";

export interface Changed {
  /** Builds the version to play, under the limits of the game that made the recording. */
  source(limits: Limits): Promise<ModSource>;
  /** For debugging it. */
  engineFor?(main: string): SandboxOptions["engine"];
}

function limitsOf(recorded: Record<string, number>): Limits {
  try {
    return checkOptions({
      limits: Object.fromEntries(
        Object.entries(recorded).filter(([name]) => Object.hasOwn(defaultLimits, name)),
      ),
    });
  } catch (error) {
    return fail("bad-recording", `The recording is damaged. ${(error as Error).message}`);
  }
}

/** Runs a recording again, with no game. The mod that it holds always runs in the sandbox. */
export async function playRecording(file: Uint8Array, changed?: Changed): Promise<Replayed> {
  const recording = readRecording(file);
  const limits = limitsOf(recording.limits);
  const { id } = recording;
  let { version, main, files } = recording;
  if (changed) {
    const mod = readPackage(await changed.source(limits), limits, []);
    const error = mod.errors[0] ?? mod.buildFault;
    if (error) fail("bad-option", `The changed mod cannot be loaded: ${formatFault(error)}`);
    if (mod.id !== id) fail("bad-option", `The recording is of the mod "${id}", not "${mod.id}".`);
    ({ version, main = fail("bad-option", "The changed mod has no script.") } = mod.manifest!);
    ({ files } = mod);
  }
  const place = placerOf(finish(survey(files, limits)));
  const player = new Player(recording, {
    id,
    version,
    main,
    place,
    isOriginal: !changed,
    logChars: limits.logChars,
  });
  const sandbox = await Sandbox.create({
    limits,
    marginFuel: limits.callFuel,
    seed: BigInt(recording.seed),
    sources: sourcesOf(files),
    api: recording.api as ApiOutline,
    startDateMs: recording.startDateMs,
    nowMs: () => player.nowMs,
    period: () => player.period,
    serve: player.serve,
    engine: changed?.engineFor?.(main),
  }).catch((error: Error) =>
    fail(
      "bad-recording",
      `The recording cannot be played: ${error instanceof FaultError ? error.fault.message : error.message}`,
    ),
  );
  return player.play(sandbox);
}
