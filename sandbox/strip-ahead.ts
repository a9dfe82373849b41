/** Strips a mod's TypeScript before the engine asks for it, one file at a time, so that compiling holds the thread for less. */
import type { Purse } from "./billing.js";
import { nextTurn } from "./next-turn.js";
import type { Sources } from "./sources.js";
import { stripTypes } from "./typescript.js";

export type Strip = (source: string, file: string, purse: Purse) => string;

/** Less than this is stripped sooner than the event loop turns. */
const BYTES_PER_TURN = 16_384;

/** By a file's bytes, so that reviewing, installing and reloading a mod share the work. */
const stripped = new WeakMap<Uint8Array, { file: string; source: string; code: string; fuel: number }>();

/** Gives a `stripTypes` that has done `files` already, as far as `mostBytes` of them, and charges as if it had not. */
export async function stripAhead(
  sources: Sources,
  files: readonly string[],
  mostBytes: number,
): Promise<Strip> {
  if (files.reduce((sum, file) => sum + sources.bytes(file).length, 0) < BYTES_PER_TURN) return stripTypes;
  let sinceTurn = 0;
  for (const file of files) {
    const bytes = sources.bytes(file);
    if (stripped.has(bytes) || (mostBytes -= bytes.length) < 0) continue;
    // `sources.text` warns of other encodings, and the mod may never import this file.
    const source = new TextDecoder().decode(bytes).replaceAll("\r\n", "\n");
    let fuel = 0;
    try {
      const code = stripTypes(source, file, { fuelLeft: () => Infinity, charge: (used) => (fuel += used) });
      stripped.set(bytes, { file, source, code, fuel });
    } catch {
      // If the mod imports this file, the error comes again then.
      break;
    }
    if ((sinceTurn += bytes.length) < BYTES_PER_TURN) continue;
    sinceTurn = 0;
    await nextTurn();
  }
  return (source, file, purse) => {
    const ready = stripped.get(sources.bytes(file));
    if (ready?.file !== file || ready.source !== source || ready.fuel > purse.fuelLeft())
      return stripTypes(source, file, purse);
    purse.charge(ready.fuel);
    return ready.code;
  };
}
