import { type Fault, frameOf, type Place } from "../../../../sandbox/fault.js";
import { npmPackageOf, type SourceMap, written } from "../reading/source-map.js";

/** The globals of other platforms, by the platform. */
const ABSENT = {
  "the DOM":
    /^(window|document|navigator|location|localStorage|sessionStorage|Image|Audio|DOMParser|XMLHttpRequest|HTML\w*Element|requestAnimationFrame|getComputedStyle|customElements)$/,
  Node: /^(process|Buffer|require|__dirname|__filename|setImmediate)$/,
  "a browser or Node": /^(fetch|Worker|WebSocket|Blob|Intl)$/,
};

/** The source maps of a mod's scripts, which lead from what ran to what was written. */
export class SourceMaps {
  /** By package, where the mod imports it: the place of a fault that has no call of the mod's own. */
  private readonly imports: Map<string | undefined, Place>;

  constructor(private readonly maps: ReadonlyMap<string, SourceMap>) {
    this.imports = new Map([...maps.values()].flatMap(({ imports }) => imports).reverse());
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
      frames.find(({ place, glue }) => !glue && !npmPackageOf(place.file))?.place ??
      frames.map(({ place }) => this.imports.get(npmPackageOf(place.file))).findLast(Boolean) ??
      inner;
    const stack = frames.length > 0 ? frames.map(({ text }) => text).join("\n") : undefined;
    return {
      ...fault,
      ...explain(fault, npmPackageOf(inner.file)),
      ...(own.file && own),
      ...(stack && { stack }),
    };
  }

  private written(ran: Place): Place {
    const map = this.maps.get(ran.file!);
    return (map && written(map, ran)) ?? ran;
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
