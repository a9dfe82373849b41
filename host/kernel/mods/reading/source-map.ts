import { decode } from "@jridgewell/sourcemap-codec";
import type { Place } from "../../../../sandbox/fault.js";
import { normalisePath } from "../../../../sandbox/paths.js";
import { Lines } from "../../text/index.js";
import { lastReached } from "../../text/search.js";

const MAX_LINES = 200_000;
const MAX_SOURCES = 5_000;
const IMPORT = /(?<=\b(?:from|import) )["']((?:@[\w.-]{1,99}\/)?\w[\w.-]{0,99})/g;
const PACKAGE = /(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)/y;
/** A segment is the column that ran, and the source, line and column that were written. A source of -1 is none. */
const FIELDS = 4;

/** A script's source map, decoded into data that is cheap to take over from a worker. */
export interface SourceMap {
  /** Where its paths start from. */
  file: string;
  root: string;
  /** Empty where the map has no text. */
  sources: string[];
  segments: Int32Array;
  /** Where each line's segments begin, and where the last line's end. */
  lineStarts: Int32Array;
  /** Where the modder's own files first import each package, or one that depends on it. */
  imports: [name: string, place: Place][];
}

export function npmPackageOf(file: string | undefined): string | undefined {
  PACKAGE.lastIndex = 0;
  return PACKAGE.exec(file ?? "")?.[1];
}

/** Tools write such paths as "webpack://name/./src/a.ts" and "../src/a.ts". None may lead out of the mod. */
function sourceAt({ file, root, sources }: SourceMap, index: number): string | undefined {
  if (!sources[index]) return undefined;
  const path = (root + sources[index]).replace(/^\w+:\/\/[^/]*/, "");
  const beside = path.startsWith("/") ? undefined : normalisePath(`./${file}/../${path}`);
  return beside ?? normalisePath(path.replace(/^(\w:)?(\.{0,2}[\\/])+/, ""));
}

function flatten(lines: number[][][]): Pick<SourceMap, "segments" | "lineStarts"> {
  const segments = new Int32Array(lines.reduce((sum, { length }) => sum + length, 0) * FIELDS);
  const lineStarts = new Int32Array(lines.length + 1);
  let at = 0;
  for (const [index, line] of lines.entries()) {
    for (const segment of line) {
      for (let field = 0; field < FIELDS; field++) segments[at++] = segment[field] ?? -1;
    }
    lineStarts[index + 1] = at;
  }
  return { segments, lineStarts };
}

function importsOf(map: SourceMap, texts: unknown[]): SourceMap["imports"] {
  const imports = new Map<string, Place>();
  for (const [index, text] of texts.slice(0, MAX_SOURCES).entries()) {
    const file = typeof text === "string" ? sourceAt(map, index) : undefined;
    if (!file || npmPackageOf(file)) continue;
    const lines = new Lines(text as string);
    for (const { 1: name, index: offset } of lines.text.matchAll(IMPORT))
      if (!imports.has(name!)) imports.set(name!, { file, ...lines.positionAt(offset) });
  }
  // A bundle has what a package depends on before that package.
  let next: Place | undefined;
  for (const source of map.sources.slice(0, MAX_SOURCES).reverse()) {
    const name = npmPackageOf(source);
    next = imports.get(name!) ?? next;
    if (name && next) imports.set(name, next);
  }
  return [...imports];
}

/** Gives nothing for a map that cannot be read. Faults then name the script itself. */
export function readSourceMap(text: string, file: string, mostMappingChars: number): SourceMap | undefined {
  try {
    const { mappings, sources, sourceRoot, sourcesContent } = JSON.parse(text) as Record<string, unknown>;
    if (typeof mappings !== "string" || !Array.isArray(sources)) return undefined;
    if (mappings.length > mostMappingChars) return undefined;
    if (mappings.split(";", MAX_LINES).length === MAX_LINES) return undefined;
    const map: SourceMap = {
      file,
      root: typeof sourceRoot === "string" && sourceRoot !== "" ? `${sourceRoot.slice(0, 200)}/` : "",
      sources: sources.map((source: unknown) => (typeof source === "string" ? source.slice(0, 300) : "")),
      ...flatten(decode(mappings)),
      imports: [],
    };
    return { ...map, imports: importsOf(map, Array.isArray(sourcesContent) ? sourcesContent : []) };
  } catch {
    return undefined;
  }
}

/** Where the code that ran was written: by the nearest segment up to its column, or else the first of its line. */
export function written(map: SourceMap, { line = 0, column }: Place): Place | undefined {
  const { segments, lineStarts } = map;
  const [first, end] = [lineStarts[line - 1], lineStarts[line]];
  if (first === undefined || end === undefined || first === end) return undefined;
  const nearest = lastReached(first / FIELDS, end / FIELDS - 1, (i) => segments[i * FIELDS]! < (column ?? 0));
  const [, source, row, offset] = segments.subarray(nearest * FIELDS, (nearest + 1) * FIELDS);
  const file = sourceAt(map, source!);
  if (!file || row! < 0 || offset! < 0) return undefined;
  return { file, line: row! + 1, column: column && offset! + 1 };
}
