import { decodedMappings, type SourceMapSegment, TraceMap, traceSegment } from "@jridgewell/trace-mapping";
import { type Fault, frameOf, type Place } from "../../../../sandbox/fault.js";
import { normalisePath } from "../../../../sandbox/paths.js";
import { Lines } from "../../text/index.js";

const MAX_LINES = 200_000;
const MAX_SOURCES = 5_000;
const IMPORT = /(?<=\b(?:from|import) )["']((?:@[\w.-]{1,99}\/)?\w[\w.-]{0,99})/g;
const PACKAGE = /(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)/y;

/** The globals of other platforms, by the platform. */
const ABSENT = {
  "the DOM":
    /^(window|document|navigator|location|localStorage|sessionStorage|Image|Audio|DOMParser|XMLHttpRequest|HTML\w*Element|requestAnimationFrame|getComputedStyle|customElements)$/,
  Node: /^(process|Buffer|require|__dirname|__filename|setImmediate)$/,
  "a browser or Node": /^(fetch|Worker|WebSocket|Blob|Intl)$/,
};

function packageOf(file: string | undefined): string | undefined {
  PACKAGE.lastIndex = 0;
  return PACKAGE.exec(file ?? "")?.[1];
}

/** The source maps of a mod's scripts, which lead from what ran to what was written. */
export class SourceMaps {
  private readonly maps = new Map<string, { trace: TraceMap; sourceAt(index: number): string | undefined }>();
  /** By package, where the mod imports it: the place of a fault that has no call of the mod's own. */
  private readonly imports = new Map<string | undefined, Place>();

  /** `mapFile` is where the map's paths start from. A map that cannot be read is passed over. */
  add(script: string, text: string, mapFile: string): void {
    try {
      const { mappings, sources, sourceRoot, sourcesContent } = JSON.parse(text) as Record<string, unknown>;
      if (typeof mappings !== "string" || !Array.isArray(sources)) return;
      if (mappings.split(";", MAX_LINES).length === MAX_LINES) return;
      const trace = new TraceMap({ version: 3, names: [], sources: [], mappings });
      // Now, so that a fault in a tick does not wait for it.
      decodedMappings(trace);
      const root = typeof sourceRoot === "string" && sourceRoot !== "" ? `${sourceRoot.slice(0, 200)}/` : "";
      const sourceAt = (index: number): string | undefined => {
        const source: unknown = sources[index];
        if (typeof source !== "string") return undefined;
        // Tools write such paths as "webpack://name/./src/a.ts" and "../src/a.ts". None may lead out of the mod.
        const path = (root + source.slice(0, 300)).replace(/^\w+:\/\/[^/]*/, "");
        const beside = path.startsWith("/") ? undefined : normalisePath(`./${mapFile}/../${path}`);
        return beside ?? normalisePath(path.replace(/^(\w:)?(\.{0,2}[\\/])+/, ""));
      };
      const texts: unknown[] = Array.isArray(sourcesContent) ? sourcesContent.slice(0, MAX_SOURCES) : [];
      for (const [index, source] of texts.entries()) {
        const file = typeof source === "string" ? sourceAt(index) : undefined;
        if (file && !packageOf(file)) this.noteImports(file, source as string);
      }
      this.maps.set(script, { trace, sourceAt });
    } catch {
      // Faults then name the script itself.
    }
  }

  /** The fault in terms of the sources. Its place is the innermost call that is not in a package. */
  translate(fault: Fault): Fault {
    const frames = (fault.stack?.split("\n") ?? []).map((text) => {
      const ran = frameOf(text);
      const place = this.written(ran);
      const spelled = ({ file, line, column }: Place): string => `${file}:${line}:${column}`;
      // What a bundler has added stands in no source.
      const glue = this.maps.has(ran.file) && place === ran;
      return { place, glue, text: text.replace(spelled(ran), () => spelled(place)) };
    });
    const inner =
      frames[0]?.place ?? this.written({ file: fault.file, line: fault.line, column: fault.column });
    const own =
      frames.find(({ place, glue }) => !glue && !packageOf(place.file))?.place ??
      frames.map(({ place }) => this.imports.get(packageOf(place.file))).findLast(Boolean) ??
      inner;
    const stack = frames.length > 0 ? frames.map(({ text }) => text).join("\n") : undefined;
    return {
      ...fault,
      ...explain(fault, packageOf(inner.file)),
      ...(own.file && own),
      ...(stack && { stack }),
    };
  }

  private noteImports(file: string, text: string): void {
    const lines = new Lines(text);
    for (const { 1: name, index } of text.matchAll(IMPORT))
      if (!this.imports.has(name)) this.imports.set(name, { file, ...lines.positionAt(index) });
  }

  private written(ran: Place): Place {
    const { file, line, column } = ran;
    const map = this.maps.get(file!);
    if (!map || line === undefined) return ran;
    const segment: Readonly<SourceMapSegment> | undefined =
      (column === undefined ? undefined : traceSegment(map.trace, line - 1, column - 1)) ??
      decodedMappings(map.trace)[line - 1]?.[0];
    if (!segment || segment.length === 1) return ran;
    const source = map.sourceAt(segment[1]);
    if (!source || segment[2] < 0 || segment[3] < 0) return ran;
    return { file: source, line: segment[2] + 1, column: column && segment[3] + 1 };
  }
}

/** Names the package that reached for a global of another platform. */
function explain({ message }: Fault, culprit: string | undefined): Partial<Fault> {
  const name = /^ReferenceError: '?(\w+)'? is not defined/.exec(message)?.[1];
  const platform = Object.entries(ABSENT).find(([, names]) => names.test(name ?? ""))?.[0];
  if (!culprit || !platform) return {};
  return {
    message: `The package "${culprit}" needs ${platform}: it uses "${name}", which a mod's sandbox does not have.`,
  };
}
