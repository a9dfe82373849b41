import { mapTextOf } from "../../../sandbox/source-map-url.js";
import type { Fault, ModPackage } from "../../kernel/mods/index.js";
import { survey } from "../../kernel/mods/reading/survey.js";
import { decodeText, Lines } from "../../kernel/text/index.js";
import { finish } from "../../kernel/wasm-core/instance.js";
import type { Limits } from "../../limits.js";
import { scriptsOf } from "../../node/build/needs.js";

const COMMENT = /^\/[/*]# sourceMappingURL=/gm;

function whyUnused(text: string | undefined): string {
  if (text === undefined) return "it is neither a file of the mod, nor inline";
  try {
    JSON.parse(text);
  } catch (error) {
    return `it is not JSON (${(error as Error).message})`;
  }
  return 'it is too large, is not named .map or .json, or lacks "sources" and "mappings"';
}

/** The source maps that scripts name, and that a host would pass over. */
export function sourceMapFaults(mod: ModPackage, limits: Limits): Fault[] {
  const read = (file: string): string | undefined =>
    mod.files.has(file) ? decodeText(mod.files.get(file)!).text : undefined;
  const { glances, maps } = finish(survey(mod.files, limits));
  return scriptsOf(mod).flatMap((file) => {
    if (!glances.has(file) || maps.has(file)) return [];
    const script = read(file)!;
    const comment = [...script.matchAll(COMMENT)].at(-1);
    if (!comment) return [];
    const why = whyUnused(mapTextOf(script, file, read)?.text);
    const message = `The source map cannot be used, so faults will name the lines of this file: ${why}.`;
    return [{ code: "bad-source-map", message, file, ...new Lines(script).positionAt(comment.index) }];
  });
}
