import { readFile } from "node:fs/promises";
import { playRecording } from "../replay/index.js";
import type { Replayed } from "../replay/outcome.js";
import { oneSourceAt } from "./sources.js";
import type { ModPlace } from "./tested-mod.js";

/**
 * Runs a recording again, given as bytes or by its path, so that a report can become a test. With `mod`, it runs that
 * version in place of the recorded one. Faults are in the result, and are not thrown.
 */
export async function replayMod(
  recording: Uint8Array | string | URL,
  { mod }: { mod?: ModPlace } = {},
): Promise<Replayed> {
  const file = recording instanceof Uint8Array ? recording : await readFile(recording);
  return playRecording(
    file,
    mod === undefined ? undefined : { source: (limits) => oneSourceAt(mod, limits) },
  );
}
