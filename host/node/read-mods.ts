import { readdir, readFile, realpath, stat } from "node:fs/promises";
import path from "node:path";
import { fail } from "../errors.js";
import { defaultLimits, type Limits } from "../limits.js";
import { fileCounter } from "../kernel/mods/reading/files.js";
import { ALMOST_MANIFEST } from "../kernel/mods/reading/near-misses.js";
import type { ModSource } from "../kernel/mods/index.js";

const ZIP = /\.zip$/i;
/** Those that are no zips are refused by name. */
const ARCHIVE = /\.(zip|7z|rar|tar\.gz)$/i;
/** How far below a folder of mods a misplaced one is looked for. */
const SEARCH_DEPTH = 3;

/** The store of `modyard run --data` may lie in the mod's folder, and reading it would drop SQLite's locks. */
export function isOwnName(name: string): boolean {
  return !name.startsWith(".") && !name.startsWith("modyard.db") && name !== "node_modules";
}

async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter(isOwnName).sort();
}

/** A link is followed only to a file inside the folder. Pipes and devices are passed over. */
async function readFolder(folder: string, limits: Limits): Promise<Record<string, Uint8Array>> {
  const top = await realpath(folder);
  const count = fileCounter(limits);
  const files: [string, Uint8Array][] = [];
  const folders = [""];
  for (const inner of folders) {
    for (const name of await namesIn(path.join(top, inner))) {
      const place = path.join(top, inner, name);
      const real = await realpath(place).catch(() => "");
      if (!real.startsWith(top + path.sep)) {
        // Without these the mod would be refused for the wrong reason, or run and do nothing.
        if (!/^(mod\.json|main\.[jt]s)$/i.test(inner + name)) continue;
        fail("bad-package", `${name} is a symbolic link that leads to no file in the mod's folder.`);
      }
      const found = await stat(real);
      if (found.isFile()) files.push([count(inner + name, found.size), await readFile(real)]);
      else if (found.isDirectory() && real === place) folders.push(`${count(inner + name, 0)}/`);
    }
  }
  return Object.fromEntries(files);
}

/** Reads one mod's folder or zip. What cannot be read gives a source that the host refuses, saying why. */
export async function readMod(place: string, limits: Limits = defaultLimits): Promise<ModSource> {
  const name = path.basename(path.resolve(place)).replace(ZIP, "");
  try {
    const found = await stat(place);
    if (found.isDirectory()) return { name, files: await readFolder(place, limits) };
    if (!found.isFile()) return { name, unreadable: `${place} is neither a folder nor a zip.` };
    fileCounter(limits)("zip", found.size);
    return { name, zip: await readFile(place) };
  } catch (error) {
    return { name, unreadable: (error as Error).message };
  }
}

/** A folder with a script at its top is taken for a mod, so that a missing mod.json is reported. */
async function holds(place: string, pattern: RegExp): Promise<boolean> {
  return (await namesIn(place).catch(() => [])).some((name) => pattern.test(name));
}

async function holdsManifest(place: string, depth: number): Promise<boolean> {
  const entries = await readdir(place, { withFileTypes: true }).catch(() => []);
  for (const entry of entries.filter(({ name }) => isOwnName(name))) {
    if (ALMOST_MANIFEST.test(entry.name)) return true;
    if (depth > 1 && entry.isDirectory() && (await holdsManifest(path.join(place, entry.name), depth - 1)))
      return true;
  }
  return false;
}

/** The mods at a path: itself if it is one, or else the folders and zips in it. A near miss counts, to be named. */
export async function findMods(place: string): Promise<string[]> {
  const found = await stat(place).catch(() => fail("bad-package", `There is no file or folder ${place}.`));
  if (!found.isDirectory() || (await holds(place, /^mod\.json$/i))) return [place];
  const mods: string[] = [];
  for (const name of await namesIn(place)) {
    const inner = path.join(place, name);
    const isMod = ARCHIVE.test(name) || (await holds(inner, /^main\.[jt]sx?$/i));
    if (isMod || (await holdsManifest(inner, SEARCH_DEPTH))) mods.push(inner);
  }
  return mods.length === 0 && (await holds(place, ALMOST_MANIFEST)) ? [place] : mods;
}

/**
 * Reads one mod, or every mod in a folder, for `host.load`. Names that start with a dot and node_modules are left
 * out. Pass `host.limits` if the game has changed the limits on files.
 */
export async function readMods(place: string, limits: Limits = defaultLimits): Promise<ModSource[]> {
  const sources: ModSource[] = [];
  for (const mod of await findMods(place)) sources.push(await readMod(mod, limits));
  return sources;
}
