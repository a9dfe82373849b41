import { realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import type { OnLoadArgs, OnLoadResult, OnResolveArgs, OnResolveResult, Plugin, PluginBuild } from "esbuild";
import { API_MODULE } from "../../../sandbox/mailbox.js";
import { fileFinder, normalisePath } from "../../../sandbox/paths.js";
import { decodeText } from "../../kernel/text/index.js";
import { type Draft, textOf } from "./draft.js";
import { loaderOf, withOwnMap, withoutMap, wasmWrapper } from "./loaders.js";
import { type Package, packageNameOf, type Packages, slashed } from "./packages.js";

/** esbuild writes a module's namespace before its path. */
export const PACKAGE = "npm";
const STUB = "stub";
const ENDINGS = ["", ".ts", ".js", "/index.ts", "/index.js", ".tsx", ".jsx", "/index.tsx"];

/** The import in one of the mod's own files that led to a package. */
export interface Origin {
  file: string;
  specifier: string;
}

/** What is known of a module. One of the mod's own has only `file`. */
interface Module {
  /** Its path in the built mod, or in its source map. */
  file: string;
  from?: { package: Package; real: string; origin: Origin };
}

const refusal = (text: string, origin?: Origin): OnResolveResult => ({
  errors: [{ text, detail: origin ?? {} }],
});

/**
 * Gives esbuild every file of one bundle: the mod's own from the draft, and a package's only if `Packages` knows it.
 * JSON, WebAssembly and files imported as bytes or text stay imports, for the sandbox.
 */
export class Resolver implements Plugin {
  readonly name = "mod";
  /** By path in the mod: the files that the bundle imports. */
  readonly carried = new Map<string, { bytes: Uint8Array; package?: Package }>();
  /** By path in the source map. */
  readonly modules = new Map<string, Module>();
  private readonly find: ReturnType<typeof fileFinder>;
  private build!: PluginBuild;

  constructor(
    private readonly draft: Draft,
    private readonly packages: Packages,
    private readonly top: string,
    private readonly entry: string,
  ) {
    this.find = fileFinder(draft.files.keys());
  }

  readonly setup = (build: PluginBuild): void => {
    this.build = build;
    build.onResolve({ filter: /^/ }, (args) => (args.pluginData === this ? undefined : this.resolve(args)));
    build.onLoad({ filter: /^/, namespace: STUB }, ({ pluginData }) => ({ contents: pluginData as string }));
    build.onLoad({ filter: /^/ }, (args) => this.load(args));
  };

  private resolve(args: OnResolveArgs): OnResolveResult | Promise<OnResolveResult> {
    const { path: specifier, kind } = args;
    if (kind === "entry-point") return { path: path.join(this.top, this.entry) };
    if (specifier === API_MODULE) return { path: specifier, external: true };
    const importer = args.pluginData as Module;
    if (importer.from || !/^\.\.?([\\/]|$)/.test(specifier)) return this.resolvePackage(args, importer);
    const wanted = normalisePath(`./${importer.file}/../${specifier}`);
    if (wanted === undefined)
      return refusal(`Cannot import "${specifier}": it is outside the mod's folder, or too long.`);
    const names = [
      ...ENDINGS.map((ending) => wanted + ending),
      wanted.replace(/js$/i, "ts"),
      wanted.replace(/ts$/i, "js"),
      wanted.replace(/jsx?$/i, "tsx"),
    ];
    const file = this.find(...names.map((name) => name.replace(/^\//, "")));
    if (file === undefined) return refusal(`Cannot import "${specifier}": the mod has no such file.`);
    return this.carry(args, file, this.draft.files.get(file)!) ?? { path: path.join(this.top, file) };
  }

  private async resolvePackage(args: OnResolveArgs, { from, file }: Module): Promise<OnResolveResult> {
    const { path: specifier, kind, resolveDir } = args;
    const origin = from?.origin ?? { file, specifier };
    const who = from ? `The package "${from.package.name}" cannot import` : "Cannot import";
    const refuse = (why: string): OnResolveResult =>
      refusal(`${who} "${specifier}": ${why}.`, from && origin);
    if (this.draft.folder === undefined) return refuse("only a mod in a folder can import packages");
    if (
      !from &&
      (path.isAbsolute(specifier) ||
        packageNameOf(specifier) === "modyard" ||
        /^(?!node:)\w+:/.test(specifier))
    )
      return refuse(
        `a mod may import only "${API_MODULE}", its own files ("./name.js") and installed packages`,
      );
    const isInstalled =
      /^[\w@]/.test(specifier) && this.packages.noteName(packageNameOf(specifier), resolveDir);
    const near = from && this.packages.neighbour(from.package, resolveDir, specifier);
    const found = near
      ? { path: near, namespace: "file", sideEffects: false, external: false, errors: [] }
      : await this.build.resolve(specifier, { kind, resolveDir, pluginData: this });
    if (found.errors.length > 0 || found.external) {
      const message = this.whyMissing(specifier, from?.package.name, isInstalled);
      if (!isOptional(args, from && this.packages.read(from.package, from.real)))
        return refusal(message, from && origin);
      const code = `throw Object.assign(new Error(${JSON.stringify(message)}), { code: "bad-import" });`;
      return { namespace: STUB, path: `${file}/${specifier}`, pluginData: code };
    }
    // A package's "browser" field can replace a module by nothing.
    if (found.namespace !== "file" || this.packages.isLeftOut(found.path))
      return { namespace: STUB, path: "empty", pluginData: "" };
    const real = realpathSync(found.path);
    // The "imports" of the mod's package.json name its own files.
    const own = slashed(path.relative(this.top, real));
    const ownBytes = from ? undefined : this.draft.files.get(own);
    if (ownBytes) return this.carry(args, own, ownBytes) ?? { path: real };
    const module = this.packageModule(real, origin);
    const bytes = module && this.packages.read(module.from!.package, real);
    if (!bytes) {
      return refuse(
        module
          ? "it is larger than a mod may be (modBytes)"
          : "it lies outside the mod's project and its packages. Install a copy of a linked package with npm install --install-links",
      );
    }
    const inMod = module.file.replaceAll("node_modules/", "npm/").replaceAll("/.", "/");
    return (
      this.carry(args, inMod, bytes, module.from!.package) ?? {
        namespace: PACKAGE,
        path: module.file,
        sideEffects: found.sideEffects,
        pluginData: module,
      }
    );
  }

  private whyMissing(specifier: string, importer: string | undefined, isInstalled: boolean): string {
    const name = packageNameOf(specifier);
    const start = importer
      ? `The package "${importer}" needs "${specifier}"`
      : `Cannot import "${specifier}"`;
    if (isBuiltin(specifier))
      return `${start}${importer ? ", which" : ": it"} is part of Node. A mod runs in a sandbox, without Node.`;
    if (isInstalled)
      return `${start}: the package "${name}" has no such file, or does not export it to browsers.`;
    const remedy = /^[\w@]/.test(name)
      ? ` Is it installed? Try "npm install ${name}" in the mod's folder.`
      : "";
    return `${start}${importer ? ", which" : ": it"} was not found.${remedy}`;
  }

  private packageModule(real: string, origin: Origin): Module | undefined {
    const found = this.packages.holding(real);
    return (
      found && {
        file: found.shown + slashed(real.slice(found.root.length)),
        from: { package: found, real, origin },
      }
    );
  }

  /** Leaves the import of a file that is no script to the sandbox. */
  private carry(
    args: OnResolveArgs,
    file: string,
    bytes: Uint8Array,
    from?: Package,
  ): OnResolveResult | undefined {
    const asData = args.with.type === "bytes" || args.with.type === "text";
    const ownJson = !from && /\.json$/i.test(file) && args.kind !== "require-call";
    if (!asData && !ownJson && !(/\.wasm$/i.test(file) && wasmWrapper(file, bytes) === undefined))
      return undefined;
    this.carried.set(file, { bytes, package: from });
    const relative = path.posix.relative(path.posix.dirname(`/${this.entry}`), `/${file}`);
    return { path: relative.startsWith("../") ? relative : `./${relative}`, external: true };
  }

  /** An import whose path is a template reaches this without having been resolved here. */
  private load({ path: place, namespace, pluginData }: OnLoadArgs): OnLoadResult {
    const own = slashed(path.relative(this.top, place));
    const isOwn = namespace === "file" && this.draft.files.has(own);
    const module = isOwn
      ? { file: own }
      : ((pluginData as Module | undefined) ??
        this.packageModule(realpathSync(place), { file: this.entry, specifier: "" }));
    const from = (module as Module | undefined)?.from;
    const bytes = from ? this.packages.read(from.package, from.real) : this.draft.files.get(own);
    if (!module || !bytes)
      return refusal("An import reaches for a file outside the mod's folder and its packages.");
    const { file } = module;
    this.modules.set(file, module);
    const shared = { pluginData: module, resolveDir: path.dirname(from?.real ?? place) };
    if (/\.wasm$/i.test(file)) return { ...shared, contents: wasmWrapper(file, bytes) ?? "" };
    const loader = loaderOf(file);
    if (!loader) {
      const what = from
        ? `The package "${from.package.name}" imports ${file}, but`
        : `Cannot import ${file}:`;
      const hint = /\.node$/i.test(file)
        ? "that is native code for Node"
        : 'it is no script. Add with { type: "bytes" } or "text" to the import';
      return refusal(`${what} ${hint}.`, from?.origin);
    }
    const text = from ? decodeText(bytes).text : textOf(this.draft, file);
    if (loader === "json") return { ...shared, loader, contents: text };
    return { ...shared, loader, contents: from ? withoutMap(text) : withOwnMap(text, file, this.draft) };
  }
}

/**
 * Whether an import that cannot work should fail only if it is reached. Packages for many platforms ask for Node's
 * modules under a condition; one that asks in a statement of its own, at the left margin, cannot do without.
 */
function isOptional({ kind, path: specifier }: OnResolveArgs, importer: Uint8Array | undefined): boolean {
  if (kind === "import-statement") return false;
  if (kind === "dynamic-import" || !importer) return true;
  const plain =
    /^(?:(?:var|let|const) [^=\n]{1,200}=|module\.exports =) ?(?:\w{1,40}\()?require\(["']([^"'\n]{1,200})["']\)/gm;
  return ![...decodeText(importer).text.matchAll(plain)].some(([, name]) => name === specifier);
}
