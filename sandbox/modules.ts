import type { Purse } from "./billing.js";
import type { ExtraHost } from "./extras/extra.js";
import { isWasmFile, sizeOf } from "./extras/glance.js";
import { type Fault, FaultError, type Place } from "./fault.js";
import { asFileImports, FILE_IMPORT } from "./file-imports.js";
import type { SandboxLimits } from "./limits.js";
import { API_KEY, API_MODULE, FILE_KEY } from "./mailbox.js";
import { fileFinder, normalisePath } from "./paths.js";
import type { Sources } from "./sources.js";
import type { stripTypes } from "./typescript.js";

export const isTypeScript = (path: string): boolean => /\.(m?ts|[jt]sx)$/i.test(path);
export const isImportable = (path: string): boolean => /\.(m?[jt]s|[jt]sx|json|wasm)$/i.test(path);

const IMPLIED_ENDINGS = ["", ".ts", ".js", "/index.ts", "/index.js", ".tsx", ".jsx", "/index.tsx"];

const FUEL_PER_BYTE = 8;
/** Reading a file in the host cannot be interrupted, so it starts only with enough fuel for compiling it too. */
const FUEL_NEEDED_PER_BYTE = 20;

function lineAt(code: string, index: number): number {
  return code.slice(0, index).split("\n").length;
}

/** What a mod can import: its own files, and "modyard/mod". Failures are FaultErrors. */
export class Modules {
  /** Saying where an import failed reads through this much. */
  loadedChars = 0;
  /** The JavaScript of each file that the engine has asked for. */
  readonly loaded = new Map<string, string>();
  private readonly find: ReturnType<typeof fileFinder>;
  private readonly failures = new Map<string, FaultError>();

  private constructor(
    private readonly sources: Sources,
    private readonly apiNames: readonly string[],
    private readonly limits: SandboxLimits,
    private readonly strip: typeof stripTypes | undefined,
    private readonly linkerFor: ExtraHost["linkerFor"],
  ) {
    this.find = fileFinder(sources.paths);
  }

  static async create(
    sources: Sources,
    apiNames: readonly string[],
    limits: SandboxLimits,
    linkerFor: ExtraHost["linkerFor"],
  ): Promise<Modules> {
    const typescript = sources.paths.some(isTypeScript) ? await import("./typescript.js") : undefined;
    return new Modules(sources, apiNames, limits, typescript?.stripTypes, linkerFor);
  }

  /** A fault is placed in such a file, rather than in the script that stands for a module. */
  isOwnFile(file: string): boolean {
    return (
      this.loaded.has(file) &&
      !isWasmFile(file) &&
      !(file.endsWith(".as.js") && this.find(file.replace(/js$/, "wasm")))
    );
  }

  /** Explains a missing export, which the engine reports as it links, with no place. Other faults pass unchanged. */
  explainLinking(fault: Fault): Fault {
    const [, name, module] =
      /^SyntaxError: Could not find export '([^']*)' in module '(.*)'$/.exec(fault.message) ?? [];
    if (name === undefined) return fault;
    let message = `${module} has no export "${name}". If that is a type, pass it on with "export type".`;
    if (module === API_MODULE) {
      message =
        name === "default"
          ? `Import from "${module}" by name, as in import { hooks } from "${module}".`
          : `This game offers no capability "${name}".`;
    }
    return { code: "bad-import", message, ...this.placeOfImport(name) };
  }

  private placeOfImport(name: string): Place {
    for (const [file, code] of this.loaded) {
      for (const { 1: names, index } of code.matchAll(/(?:im|ex)port[^{;]{0,80}\{([^{}]*)\}/g)) {
        if (names!.split(/[\s,]+/).includes(name)) return { file, line: lineAt(code, index) };
      }
    }
    return {};
  }

  private placeOfSpecifier(file: string, specifier: string): Place {
    const code = this.loaded.get(file);
    if (code === undefined) return {};
    const index = Math.max(code.indexOf(`"${specifier}"`), code.indexOf(`'${specifier}'`));
    return index < 0 ? { file } : { file, line: lineAt(code, index) };
  }

  resolve(importer: string, given: string): string {
    if (given === API_MODULE) return given;
    const [, type, specifier = given] = FILE_IMPORT.exec(given) ?? [];
    const refuse = (why: string): never => {
      const message = `Cannot import "${specifier.slice(0, 200)}": ${why}.`;
      throw new FaultError({ code: "bad-import", message, ...this.placeOfSpecifier(importer, given) });
    };
    if (!/^\.\.?([\\/]|$)/.test(specifier))
      refuse(`a mod may import only "${API_MODULE}" and its own files ("./name.js")`);
    const path =
      normalisePath(`./${importer}/../${specifier}`) ?? refuse("it is outside the mod's folder, or too long");
    const candidates = [
      ...IMPLIED_ENDINGS.map((ending) => path + ending),
      path.replace(/js$/i, "ts"),
      path.replace(/(?<=\.as\.)ts$/i, "js"),
      path.replace(/jsx?$/i, "tsx"),
    ];
    const file =
      this.find(...candidates.map((name) => name.replace(/^\//, ""))) ?? refuse("the mod has no such file");
    if (type) return `/${type}:./${file}`;
    return isImportable(file)
      ? file
      : refuse(
          'only JavaScript, TypeScript, JSON and WebAssembly can be imported, unless you add with { type: "bytes" } or "text"',
        );
  }

  /** A module as JavaScript. */
  load(name: string, purse: Purse): string {
    if (name === API_MODULE) {
      return `export const { ${this.apiNames.join(", ")} } = globalThis[Symbol.for("${API_KEY}")];`;
    }
    const [, type, path] = name[0] === "/" ? FILE_IMPORT.exec(name.slice(1))! : [];
    if (path)
      return `export default globalThis[Symbol.for("${FILE_KEY}")](${JSON.stringify(path.slice(2))}, ${type === "text"});`;
    const code = this.loaded.get(name) ?? this.translateOnce(name, purse);
    // The engine asks again for a module that failed, so each copy is paid for.
    purse.charge(code.length >> 2);
    return code;
  }

  noteLoaded(file: string, code: string): void {
    if (!this.loaded.has(file)) this.loadedChars += code.length;
    this.loaded.set(file, code);
  }

  private translateOnce(file: string, purse: Purse): string {
    const failure = this.failures.get(file);
    if (failure) throw failure;
    try {
      const code = this.translate(file, purse);
      this.noteLoaded(file, code);
      return code;
    } catch (error) {
      if (error instanceof FaultError && error.fault.code !== "out-of-fuel") this.failures.set(file, error);
      throw error;
    }
  }

  private translate(file: string, purse: Purse): string {
    const { sourceBytes, wasmBytes } = this.limits;
    const content = this.sources.bytes(file);
    const [limit, most] = isWasmFile(file) ? ["wasmBytes", wasmBytes] : ["sourceBytes", sourceBytes];
    const mayEmbed =
      content.length > most && content.length <= sourceBytes + wasmBytes && !/\.(json|wasm)$/i.test(file);
    const bytes = mayEmbed ? sizeOf(content) : content.length;
    if (bytes > most) {
      const message = `${file} has ${bytes} bytes, and the limit (${limit}) is ${most}. Split it.`;
      throw new FaultError({ code: "source-too-large", message, file });
    }
    const needed = isWasmFile(file)
      ? bytes / FUEL_NEEDED_PER_BYTE
      : bytes * FUEL_NEEDED_PER_BYTE + content.length - bytes;
    if (needed > purse.fuelLeft()) {
      const message = `There is not enough fuel left to compile ${file}. A static import has the loading budget.`;
      throw new FaultError({ code: "out-of-fuel", message, file });
    }
    if (isWasmFile(file)) return (purse.charge(Math.ceil(needed)), this.linkerFor!(file, content));
    purse.charge(bytes * FUEL_PER_BYTE + content.length - bytes);
    if (/\.json$/i.test(file)) {
      return `export default JSON.parse(${JSON.stringify(JSON.stringify(this.sources.json(file)))});`;
    }
    // The engine takes a zero byte for the end of the file.
    const text = this.sources.text(file).replaceAll("\0", "\\x00");
    return asFileImports(this.strip && isTypeScript(file) ? this.strip(text, file, purse) : text);
  }
}
