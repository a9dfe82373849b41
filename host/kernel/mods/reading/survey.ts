import { type Glance, glanceAt, isScript } from "../../../../sandbox/extras/glance.js";
import type { SandboxLimits } from "../../../../sandbox/limits.js";
import { MAP_COMMENT, mapTextOf } from "../../../../sandbox/source-map-url.js";
import { decodeText } from "../../text/index.js";
import type { Steps } from "../../wasm-core/instance.js";
import { readSourceMap, type SourceMap } from "./source-map.js";

/** What has to be read from a mod's scripts before it can start, by script. */
export interface Survey {
  glances: Map<string, Glance>;
  /** Decoded now, so that a fault in a tick does not wait for it. */
  maps: Map<string, SourceMap>;
}

export const mayBeMap = (path: string): boolean => /\.(map|json)$/i.test(path);

/** In `sourceBytes`. A map usually holds the text of all its sources, of which a bundle may have kept a small part. */
const MAP_SIZES = 8;
/** Its `mappings` are what is slow to decode. */
const MAPPINGS_SIZES = 2;

/** Reads source maps up to a size, and a bounded amount in all. */
export function* survey(
  files: ReadonlyMap<string, Uint8Array>,
  { sourceBytes, wasmBytes }: SandboxLimits,
): Steps<Survey> {
  let left = 4 * sourceBytes + wasmBytes;
  const read = (bytes: Uint8Array | undefined, most: number): string | undefined =>
    bytes && bytes.length <= most && (left -= bytes.length) >= 0 ? decodeText(bytes).text : undefined;
  const readMap = (path: string): string | undefined =>
    mayBeMap(path) ? read(files.get(path), MAP_SIZES * sourceBytes) : undefined;
  const { glances, maps }: Survey = { glances: new Map(), maps: new Map() };
  for (const [file, bytes] of files) {
    if (!isScript(file) || bytes.length > sourceBytes + wasmBytes) continue;
    glances.set(file, glanceAt(bytes));
    const script = read(bytes, Infinity);
    yield;
    const found = script?.includes(MAP_COMMENT) ? mapTextOf(script, file, readMap) : undefined;
    const map = found && readSourceMap(found.text, found.file, MAPPINGS_SIZES * sourceBytes);
    if (map) maps.set(file, map);
  }
  return { glances, maps };
}
