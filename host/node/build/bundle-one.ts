import path from "node:path";
import { build, type BuildFailure, type BuildOptions, type Message } from "esbuild";
import { sizeOf } from "../../../sandbox/extras/glance.js";
import type { Fault } from "../../../sandbox/fault.js";
import { JSX_FACTORY } from "../../../sandbox/mailbox.js";
import { Lines, MAX_DIAGNOSTICS } from "../../kernel/text/index.js";
import { type Draft, textOf } from "./draft.js";
import type { Package, Packages } from "./packages.js";
import { type Origin, PACKAGE, Resolver } from "./resolver.js";
import { readTsconfig } from "./tsconfig.js";

/** One script with all that it imports. */
export interface Bundle {
  /** The mod's own files that were read for it. */
  inputs: string[];
  errors: Fault[];
  code: string;
  map: string;
  /** The files that it still imports, by path in the mod. */
  carried: Resolver["carried"];
  packages: Package[];
}

const OPTIONS = {
  bundle: true,
  write: false,
  metafile: true,
  logLevel: "silent",
  format: "esm",
  platform: "browser",
  target: "esnext",
  supported: { decorators: false, using: false },
  jsxFactory: JSX_FACTORY,
  jsxFragment: "null",
  charset: "utf8",
  legalComments: "eof",
  sourcemap: "external",
  // With it, esbuild reads the files that a map names.
  sourcesContent: false,
  define: { "process.env.NODE_ENV": '"production"', global: "globalThis", self: "globalThis" },
  banner: {
    js: 'for (const name of ["dispose", "asyncDispose", "metadata"]) globalThis.Symbol[name] ??= globalThis.Symbol.for("Symbol." + name);',
  },
} as const satisfies BuildOptions;

/** A problem in a package is placed at the mod's own import that led there. */
function faultOf({ text, location, detail }: Message, draft: Draft, resolver: Resolver): Fault {
  const code = detail || /^No matching export|^Could not resolve/.test(text) ? "bad-import" : "syntax-error";
  const file = location?.file.replace(`${PACKAGE}:`, "") ?? "";
  const message = text.replaceAll(`${PACKAGE}:node_modules`, "node_modules");
  const from = resolver.modules.get(file)?.from;
  const origin = from?.origin ?? (detail as Partial<Origin> | undefined);
  if (origin?.file === undefined) {
    if (!location) return { code, message };
    const column = Buffer.from(location.lineText).subarray(0, location.column).toString().length + 1;
    return { code, message, file, line: location.line, column };
  }
  const source = textOf(draft, origin.file);
  const offset = Math.max(0, ...['"', "'"].map((quote) => source.indexOf(quote + origin.specifier + quote)));
  const inside = location ? ` (${file}:${location.line})` : "";
  return { code, message: message + inside, file: origin.file, ...new Lines(source).positionAt(offset) };
}

/** With paths that are the same on every machine, and the text of the mod's own scripts. */
function tidyMap(text: string, entry: string, draft: Draft, inputs: readonly string[]): string {
  const { sources, mappings } = JSON.parse(text) as { sources: string[]; mappings: string };
  const folder = path.posix.dirname(`/${entry}`);
  const files = sources.map((source) =>
    source.startsWith(`${PACKAGE}:`)
      ? `/${source.slice(PACKAGE.length + 1)}`
      : source.startsWith("stub:")
        ? undefined
        : path.posix.join(folder, decodeURI(source)),
  );
  // A script of nothing but imports is in no mapping, and yet is the place of a package's fault.
  files.push(
    ...inputs
      .map((file) => `/${file}`)
      .filter((file) => !files.includes(file))
      .sort(),
  );
  return JSON.stringify({
    version: 3,
    sources: files.map((file) => (file ? path.posix.relative(folder, file) : null)),
    sourcesContent: files.map((file) =>
      file && draft.files.has(file.slice(1)) ? textOf(draft, file.slice(1)) : null,
    ),
    names: [],
    mappings,
  });
}

/** From the most readable to the smallest. The last shortens names, which code can see. */
const SQUEEZES: BuildOptions[] = [{}, { minifyWhitespace: true, minifySyntax: true }, { minify: true }];
/** For the comment that names the map. */
const ENDING_BYTES = 2_000;

/** Squeezed no more than it must be to fit in `sourceBytes`. It may still not fit. */
export async function bundleOne(entry: string, draft: Draft, packages: Packages): Promise<Bundle> {
  let bundle!: Bundle;
  for (const squeeze of SQUEEZES) {
    bundle = await bundleWith(squeeze, entry, draft, packages);
    if (sizeOf(Buffer.from(bundle.code)) + ENDING_BYTES <= draft.limits.sourceBytes) break;
  }
  return bundle;
}

async function bundleWith(
  squeeze: BuildOptions,
  entry: string,
  draft: Draft,
  packages: Packages,
): Promise<Bundle> {
  const top = draft.folder ?? path.resolve("/.modyard-no-folder");
  const resolver = new Resolver(draft, packages, top, entry);
  const inputs = (): string[] =>
    [...resolver.modules.values()].flatMap(({ file, from }) => (from ? [] : [file]));
  try {
    const { outputFiles, metafile } = await build({
      ...squeeze,
      ...OPTIONS,
      absWorkingDir: top,
      entryPoints: ["entry"],
      outfile: path.join(top, `${entry}.out.js`),
      tsconfigRaw: { compilerOptions: readTsconfig(draft).options },
      plugins: [{ name: resolver.name, setup: resolver.setup }],
    });
    const output = (ending: string): string => outputFiles.find((file) => file.path.endsWith(ending))!.text;
    const kept = Object.values(metafile.outputs)
      .flatMap((made) => Object.entries(made.inputs))
      .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
      .map(([file]) => resolver.modules.get(file.replace(`${PACKAGE}:`, ""))?.from?.package);
    const { carried } = resolver;
    return {
      inputs: inputs(),
      errors: [],
      code: output(".js"),
      map: tidyMap(output(".map"), entry, draft, inputs()),
      carried,
      packages: [...kept, ...[...carried.values()].map((file) => file.package)].filter(
        (found) => found !== undefined,
      ),
    };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (!errors) throw error;
    const all = errors
      .slice(0, MAX_DIAGNOSTICS)
      .map((message) => ({ file: entry, ...faultOf(message, draft, resolver) }));
    // A package for Node has an error in each of its files, and all of them stand at one import.
    const placeOf = ({ file, line, column }: Fault): string => `${file}:${line}:${column}`;
    const faults = all.filter(
      (fault, i) => all.findIndex((other) => placeOf(other) === placeOf(fault)) === i,
    );
    return { inputs: inputs(), errors: faults, code: "", map: "", carried: new Map(), packages: [] };
  }
}
