import { FaultError, type Place } from "./fault.js";
import { API_KEY, API_MODULE } from "./mailbox.js";
import { fileFinder, normalisePath } from "./paths.js";
import type { stripTypes } from "./typescript.js";

/** A mod's files, as the sandbox needs them. */
export interface Sources {
  paths: readonly string[];
  byteLength(path: string): number;
  text(path: string): string;
  /** A JSON file's value. Throws a FaultError. */
  json(path: string): unknown;
}

const TYPESCRIPT = /\.m?ts$/i;
const IMPORTABLE = /\.(m?[jt]s|json)$/i;
const IMPLIED_ENDINGS = ["", ".ts", ".js", "/index.ts", "/index.js"];

function lineAt(code: string, index: number): number {
  return code.slice(0, index).split("\n").length;
}

/** What a mod can import: its own files, and "modyard/mod". Failures are FaultErrors. */
export class Modules {
  /** Saying where an import failed reads through this much. */
  loadedChars = 0;
  private readonly find: ReturnType<typeof fileFinder>;
  private readonly loaded = new Map<string, string>();

  private constructor(
    private readonly sources: Sources,
    private readonly apiNames: readonly string[],
    private readonly maxBytes: number,
    private readonly strip: typeof stripTypes | undefined,
  ) {
    this.find = fileFinder(sources.paths);
  }

  static async create(sources: Sources, apiNames: readonly string[], maxBytes: number): Promise<Modules> {
    const typescript = sources.paths.some((path) => TYPESCRIPT.test(path))
      ? await import("./typescript.js")
      : undefined;
    return new Modules(sources, apiNames, maxBytes, typescript?.stripTypes);
  }

  isOwnFile(file: string): boolean {
    return this.loaded.has(file);
  }

  /** Where a name is imported: the engine reports a missing export with no place. */
  placeOfImport(name: string): Place {
    for (const [file, code] of this.loaded) {
      for (const { 1: names, index } of code.matchAll(/import[^{;]{0,80}\{([^{}]*)\}/g)) {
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

  resolve(importer: string, specifier: string): string {
    if (specifier === API_MODULE) return specifier;
    const refuse = (why: string): never => {
      const message = `Cannot import "${specifier.slice(0, 200)}": ${why}.`;
      throw new FaultError({ code: "bad-import", message, ...this.placeOfSpecifier(importer, specifier) });
    };
    if (!/^\.\.?([\\/]|$)/.test(specifier))
      refuse(`a mod may import only "${API_MODULE}" and its own files ("./name.js")`);
    const path = normalisePath(`./${importer}/../${specifier}`) ?? refuse("it is outside the mod's folder");
    const candidates = [...IMPLIED_ENDINGS.map((ending) => path + ending), path.replace(/js$/i, "ts")];
    const file =
      this.find(...candidates.map((name) => name.replace(/^\//, ""))) ?? refuse("the mod has no such file");
    return IMPORTABLE.test(file) ? file : refuse("only JavaScript, TypeScript and JSON can be imported");
  }

  /** A module as JavaScript. */
  load(name: string, charge: (fuel: number) => void): string {
    if (name === API_MODULE) {
      return `export const { ${this.apiNames.join(", ")} } = globalThis[Symbol.for("${API_KEY}")];`;
    }
    let code = this.loaded.get(name);
    if (code === undefined) {
      this.loaded.set(name, (code = this.translate(name, charge)));
      this.loadedChars += code.length;
    }
    // The engine asks again for a module that failed, so each copy is paid for.
    charge(code.length >> 2);
    return code;
  }

  private translate(file: string, charge: (fuel: number) => void): string {
    const bytes = this.sources.byteLength(file);
    if (bytes > this.maxBytes) {
      const message = `${file} has ${bytes} bytes, and the limit (sourceBytes) is ${this.maxBytes}. Split it.`;
      throw new FaultError({ code: "source-too-large", message, file });
    }
    charge(bytes * 4);
    if (/\.json$/i.test(file)) {
      return `export default JSON.parse(${JSON.stringify(JSON.stringify(this.sources.json(file)))});`;
    }
    // The engine takes a zero byte for the end of the file.
    const text = this.sources.text(file).replaceAll("\0", "\\x00");
    return this.strip && TYPESCRIPT.test(file) ? this.strip(text, file, charge) : text;
  }
}
