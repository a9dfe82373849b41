import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import path from "node:path";
import { decodeText, parseJson } from "../../kernel/text/index.js";

export interface Package {
  name: string;
  /** Its real path. */
  root: string;
  /** What its folder is called in a built mod, wherever it lay: "node_modules/zod". */
  shown: string;
}

const INSTALLED = /^(.*?\/)(node_modules\/(?:.*\/node_modules\/)?((?:@[^/]+\/)?[^/@.][^/]*))\//;
const LICENCE = /^(licen[cs]e|notice|copying|unlicense|copyright)/i;

export const slashed = (file: string): string => file.replaceAll(path.sep, "/");
export const packageNameOf = (specifier: string): string => /^(@[^/]*\/)?[^/]*/.exec(specifier)![0];

function realPathOf(place: string): string | undefined {
  try {
    return realpathSync(place);
  } catch {
    return undefined;
  }
}

const isBelow = (folder: string, file: string): boolean => file.startsWith(path.join(folder, path.sep));

/**
 * Says which files on the disk belong to a mod's packages. The mod may be a stranger's, with links, `main` fields
 * and imports that lead anywhere, so a file counts only by its real path.
 */
export class Packages {
  private readonly byRoot = new Map<string, Package>();
  private readonly manifests = new Map<Package, Record<string, unknown>>();
  private readonly linked: Package[] = [];
  /** The real folders with a node_modules in which a package has been found by its name. */
  private readonly projects = new Set<string>();

  constructor(private readonly maxBytes: number) {}

  /**
   * Notes where `name` leads from `folder`: to installed packages, or by a link to another part of the same project.
   * Says whether it leads anywhere.
   */
  noteName(name: string, folder: string): boolean {
    const root = realPathOf(path.join(folder, "node_modules", name));
    if (root === undefined)
      return path.dirname(folder) !== folder && this.noteName(name, path.dirname(folder));
    const project = INSTALLED.exec(`${slashed(root)}/`)?.[1];
    if (project) {
      this.projects.add(project);
    } else if (isBelow(folder, root) && !slashed(root).includes("/node_modules/")) {
      const found = { name, root, shown: `node_modules/${name}` };
      if (!this.byRoot.has(root) && this.read(found, "package.json")) this.linked.push(this.keep(found));
    }
    return true;
  }

  /** The package that holds the file with this real path. */
  holding(file: string): Package | undefined {
    const [, above, shown, name] = INSTALLED.exec(slashed(file)) ?? [];
    if (shown) {
      const found = { name: name!, root: path.resolve(above! + shown), shown };
      return this.projects.has(above!) ? this.keep(found) : undefined;
    }
    // A package that is being worked on has its author's .env and .git beside it.
    return this.linked.find(
      ({ root }) => isBelow(root, file) && !slashed(file.slice(root.length)).includes("/."),
    );
  }

  /** Undefined for what is missing, too large, not a plain file, or a link out of the package. */
  read({ root }: Package, name: string): Buffer | undefined {
    const file = realPathOf(path.resolve(root, name));
    if (file === undefined || !isBelow(root, file)) return undefined;
    const found = statSync(file);
    return found.isFile() && found.size <= this.maxBytes ? readFileSync(file) : undefined;
  }

  /**
   * The file that a relative import names, in a package that is free of side effects and swaps no files for
   * browsers. Such packages have thousands of imports, and asking esbuild takes milliseconds for each.
   */
  neighbour(found: Package, folder: string, specifier: string): string | undefined {
    const { sideEffects, browser } = this.manifestOf(found);
    if (sideEffects !== false || typeof browser === "object" || !/^\.\.?\//.test(specifier)) return undefined;
    const file = path.join(folder, /\.[cm]?js$/.test(specifier) ? specifier : `${specifier}.js`);
    return realPathOf(file) !== undefined && statSync(file).isFile() ? file : undefined;
  }

  /** Whether its package's "browser" field replaces a file by nothing. esbuild does not tell a plugin that. */
  isLeftOut(file: string): boolean {
    const found = this.holding(file);
    const swaps = Object.entries((found && this.manifestOf(found).browser) ?? {});
    const stem = (name: string): string => name.replace(/([\\/]index)?\.[cm]?js$/, "");
    return swaps.some(([name, swap]) => swap === false && stem(path.join(found!.root, name)) === stem(file));
  }

  /** Its name, version and licence, and the text of its licence files. */
  notice(found: Package): string {
    const text = (name: string): string => this.text(found, name).trim();
    const { version, license, licenses } = this.manifestOf(found);
    const kinds = [license ?? licenses ?? []]
      .flat()
      .map((kind) => (kind as { type?: string } | null)?.type ?? kind);
    const heading = [found.name, version, `(${kinds.join(", ") || "no licence is named"})`].filter(Boolean);
    const files = readdirSync(found.root).filter((name) => LICENCE.test(name));
    return [`===== ${heading.join(" ")} =====`, ...files.sort().map(text)].filter(Boolean).join("\n\n");
  }

  private text(found: Package, name: string): string {
    return decodeText(this.read(found, name) ?? new Uint8Array()).text;
  }

  private manifestOf(found: Package): Record<string, unknown> {
    const manifest = this.manifests.get(found) ?? {
      ...(parseJson(this.text(found, "package.json")).value as object),
    };
    this.manifests.set(found, manifest);
    return manifest;
  }

  private keep(found: Package): Package {
    const known = this.byRoot.get(found.root);
    if (known) return known;
    const namesakes = [...this.byRoot.values()].filter(({ shown }) => shown.split("~")[0] === found.shown);
    const kept = namesakes.length > 0 ? { ...found, shown: `${found.shown}~${namesakes.length}` } : found;
    this.byRoot.set(found.root, kept);
    return kept;
  }
}
