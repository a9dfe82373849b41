import { createMemoryStream, libraryFiles, main } from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import lend from "#embedded/assemblyscript-lend";
import type { Fault } from "../../../../sandbox/fault.js";
import { fileFinder, normalisePath } from "../../../../sandbox/paths.js";
import { type Compiled, FLAGS, type SourceOf } from "./cache.js";

const LEND_FILE = "modyard-lend.ts";
const ERROR = 3;
const MOST_ERRORS = 20;

const INLINED_SIZE = 80;

libraryFiles["rt/tcms"] += "\n@global function __bytesInUse(): usize { return total; }";

/** The compiler leaves `array[i]` a call. In a metered module a call costs several times the access. */
function inlined(wasm: Uint8Array): Uint8Array {
  const module = binaryen.readBinary(wasm);
  const { MutableGlobals, SignExt, NontrappingFPToInt, BulkMemory, BulkMemoryOpt, SIMD128 } =
    binaryen.Features;
  module.setFeatures(MutableGlobals | SignExt | NontrappingFPToInt | BulkMemory | BulkMemoryOpt | SIMD128);
  binaryen.setAlwaysInlineMaxSize(INLINED_SIZE);
  binaryen.setOptimizeLevel(3);
  binaryen.setDebugInfo(true);
  module.runPasses(["inlining-optimizing", "local-cse", "simplify-locals", "coalesce-locals", "vacuum"]);
  const bytes = module.emitBinary();
  module.dispose();
  return bytes;
}

interface Diagnostic {
  category: number;
  message: string;
  range: { start: number; source: { normalizedPath: string } } | null;
  relatedRange: Diagnostic["range"];
}

/** The compiler sees the mod's own sources and nothing else: no configuration, no transform, no other file. */
export async function compile(
  entry: string,
  files: readonly string[],
  sourceOf: SourceOf,
): Promise<Compiled | Fault[]> {
  const find = fileFinder(files.filter((file) => /\.ts$/i.test(file)));
  const read = new Set<string>();
  const written: Record<string, string | Uint8Array> = {};
  const errors: Fault[] = [];

  function faultOf({ message, range, relatedRange }: Diagnostic): Fault {
    const place = [range, relatedRange].find((one) => one && find(one.source.normalizedPath));
    if (!place) return { code: "syntax-error", message, file: entry };
    const file = find(place.source.normalizedPath)!;
    const lines = sourceOf(file)!.slice(0, place.start).split("\n");
    return { code: "syntax-error", message, file, line: lines.length, column: lines.at(-1)!.length + 1 };
  }

  const { error } = await main(
    [`./${entry.replace(/ts$/i, "ts")}`, LEND_FILE, "--outFile", "out.wasm", ...FLAGS],
    {
      stdout: createMemoryStream(),
      stderr: createMemoryStream(),
      listFiles: () => [],
      readFile(name, base) {
        if (name === LEND_FILE) return lend;
        const file = base === "." ? find(normalisePath(name) ?? "") : undefined;
        const text = file === undefined ? undefined : sourceOf(file);
        if (text !== undefined) read.add(file!);
        return text ?? null;
      },
      writeFile: (name, content) => void (written[name] = content),
      reportDiagnostic(given) {
        const diagnostic = given as unknown as Diagnostic;
        if (diagnostic.category === ERROR && errors.length < MOST_ERRORS) errors.push(faultOf(diagnostic));
      },
    },
  );
  if (error)
    return errors.length > 0 ? errors : [{ code: "syntax-error", message: error.message, file: entry }];
  return {
    wasm: Buffer.from(inlined(written["out.wasm"] as Uint8Array)).toString("base64"),
    bindings: String(written["out.js"]),
    read: [...read],
  };
}
