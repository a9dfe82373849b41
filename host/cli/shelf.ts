import path from "node:path";
import { fail } from "../errors.js";
import type { Limits } from "../limits.js";
import type { Fault, ModPackage, ModSource } from "../kernel/mods/index.js";
import { readPackage } from "../kernel/mods/reading/package.js";
import { buildMod, type BuiltMod } from "../node/build/index.js";
import { findMods, readMod } from "../node/read-mods.js";
import { codeFrame, decodeText, type Diagnostic, Lines, printable } from "../kernel/text/index.js";
import { paint } from "./output.js";

/** By absolute path: what is shown each version of the mod there, once that is built. */
export const buildWatchers = new Map<string, (source: ModSource) => void>();

/** A mod as it lies on disk. */
export class ShelvedMod {
  private read: ModPackage | undefined;
  private built: Promise<BuiltMod> | undefined;

  constructor(
    readonly place: string,
    readonly source: ModSource,
    readonly limits: Limits,
    private readonly isFolder = "files" in source,
  ) {}

  /** Its id and files, even if it cannot load. */
  get package(): ModPackage {
    return (this.read ??= readPackage(this.source, this.limits, []));
  }

  /** The mod as a host is to get it. */
  build(): Promise<BuiltMod> {
    this.built ??= buildMod(this.source, this.limits, this.isFolder ? this.place : undefined).then(
      (built) => {
        buildWatchers.get(path.resolve(this.place))?.(built.source);
        return built;
      },
    );
    return this.built;
  }

  /** The path by which an editor finds one of its files. */
  pathOf(file: string | undefined): string {
    return path.join(this.place, file ?? "");
  }

  /** The mod with only some of its files. One that could not be read stays as it is. */
  only(keeps: (file: string) => boolean): ShelvedMod {
    const { files } = this.package;
    if (files.size === 0) return this;
    const kept = Object.fromEntries([...files].filter(([file]) => keeps(file)));
    return new ShelvedMod(this.place, { name: this.source.name, files: kept }, this.limits, this.isFolder);
  }

  /** A file that the command was told of, such as a game's definitions, may lie in a mod's folder and be no part of it. */
  without(other: string | undefined): ShelvedMod {
    if (other === undefined) return this;
    return this.only((file) => path.resolve(this.pathOf(file)) !== path.resolve(other));
  }

  frame({ file, line, column }: Fault): string | undefined {
    const bytes = file === undefined ? undefined : this.package.files.get(file);
    // In a built mod, a script may have the name of the source that the line is in.
    if (!bytes || line === undefined || this.package.files.has(`${file}.map`)) return undefined;
    const lines = new Lines(decodeText(bytes).text);
    const text = lines.lineText(line);
    // A script can claim any place, by forging a stack trace.
    return codeFrame(lines, { line, column: Math.min(column ?? text.search(/\S|$/) + 1, text.length + 1) });
  }
}

export async function shelve(place: string, limits: Limits): Promise<ShelvedMod> {
  return new ShelvedMod(place, await readMod(place, limits), limits);
}

export async function builtSources(shelf: readonly ShelvedMod[]): Promise<ModSource[]> {
  const built = await Promise.all(shelf.map((shelved) => shelved.build()));
  return built.map(({ source }) => source);
}

/** Reads the mods at each path: one mod, or a folder of them. A path without any is an error. */
export async function readShelf(paths: readonly string[], limits: Limits): Promise<ShelvedMod[]> {
  const mods = new Map<string, ShelvedMod>();
  for (const given of paths) {
    const places = await findMods(given);
    if (places.length === 0) {
      fail("no-mods", `${printable(given)} has no mod.json, and no folder or zip that has one.`);
    }
    for (const place of places) mods.set(path.resolve(place), await shelve(place, limits));
  }
  return [...mods.values()];
}

/** `path:line:column: severity: message [code]`, then the code around that place and the calls that led there. */
export function describeFault(severity: Diagnostic["severity"], fault: Fault, mod?: ShelvedMod): string {
  const { file, line, column, message, code, stack } = fault;
  const place = [mod?.pathOf(file), line, column].filter(Boolean).join(":");
  const heading = [
    place && paint("bold", `${printable(place)}:`),
    paint(severity === "error" ? "red" : "yellow", `${severity}:`),
    printable(message),
    paint("dim", `[${printable(code)}]`),
  ];
  const frames = stack?.includes("\n") ? stack.split("\n") : [];
  const trace = frames.map((frame) => paint("dim", `    ${printable(frame)}`));
  return [heading.filter(Boolean).join(" "), mod?.frame(fault), ...trace].filter(Boolean).join("\n");
}
