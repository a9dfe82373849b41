import type { Fault } from "../../../../sandbox/fault.js";
import { MAP_COMMENT, mapTextOf } from "../../../../sandbox/source-map-url.js";
import type { Limits } from "../../../limits.js";
import { decodeText } from "../../text/index.js";
import type { Pacer } from "./pacer.js";
import type { SourceMaps } from "./source-maps.js";

const MAX_FRAMES = 12;

/** Puts a fault from a mod's sandbox in the terms of the modder's own files. */
export type Placer = (fault: Fault) => Fault;

export const withShortStack: Placer = (fault) =>
  fault.stack ? { ...fault, stack: fault.stack.split("\n", MAX_FRAMES).join("\n") } : fault;

/** Reads the source maps that a mod's scripts name, up to `sourceBytes` of each and a bounded amount in all. */
export async function placerOf(
  files: ReadonlyMap<string, Uint8Array>,
  { limits: { sourceBytes, wasmBytes }, pacer }: { limits: Limits; pacer: Pacer },
): Promise<Placer> {
  let left = 4 * sourceBytes + wasmBytes;
  const read = (file: string, most = sourceBytes): string | undefined => {
    const bytes = files.get(file);
    return bytes && bytes.length <= most && (left -= bytes.length) >= 0 ? decodeText(bytes).text : undefined;
  };
  let maps: SourceMaps | undefined;
  for (const file of files.keys()) {
    const script = /\.m?[jt]s$/i.test(file) ? read(file, sourceBytes + wasmBytes) : undefined;
    const map = script?.includes(MAP_COMMENT) ? mapTextOf(script, file, read) : undefined;
    if (!map) continue;
    maps ??= new (await import("./source-maps.js")).SourceMaps();
    await pacer.step("compiling", () => maps!.add(file, map.text, map.file));
  }
  return maps ? (fault) => withShortStack(maps.translate(fault)) : withShortStack;
}
