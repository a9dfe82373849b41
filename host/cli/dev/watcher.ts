import { readdir, stat } from "node:fs/promises";
import path from "node:path";
import { findMods, isOwnName } from "../../node/read-mods.js";
import { isShipped } from "../../node/build/shipped.js";

/** Installing a package changes the first, and so is noticed without looking through node_modules. */
const BUILD_INPUTS = /^(package(-lock)?|tsconfig)\.json$/;

/** Changes when one of the mod's files is written, added, removed or renamed. */
async function stampOf(place: string, maxFiles: number): Promise<string> {
  const stamps: string[] = [];
  const files = [""];
  for (const file of files) {
    const found = await stat(path.join(place, file)).catch(() => undefined);
    if (found?.isFile()) stamps.push(`${file} ${found.size} ${found.mtimeMs} ${found.ctimeMs}`);
    if (!found?.isDirectory() || files.length > maxFiles) continue;
    for (const name of await readdir(path.join(place, file)).catch(() => [])) {
      const inner = path.posix.join(file, name);
      if (isOwnName(name) && (isShipped(inner) || BUILD_INPUTS.test(inner))) files.push(inner);
    }
  }
  return stamps.join("\n");
}

/**
 * Finds the mods that have changed, by looking. Unlike the system's notices, that works alike on every platform,
 * on shared folders, and for editors that save by renaming.
 */
export class Watcher {
  private reported = new Map<string, string>();
  private seen = new Map<string, string>();

  constructor(
    private readonly paths: readonly string[],
    private readonly maxFiles: number,
  ) {}

  async start(): Promise<void> {
    this.seen = await this.look();
    this.reported = new Map(this.seen);
  }

  /** The mods that changed and have since stayed the same for one look, so that a save is not read half done. */
  async changes(): Promise<{ place: string; gone: boolean }[]> {
    const before = this.seen;
    const now = (this.seen = await this.look());
    const settled = [...new Set([...this.reported.keys(), ...now.keys()])].filter(
      (place) => now.get(place) === before.get(place) && now.get(place) !== this.reported.get(place),
    );
    for (const place of settled) {
      if (now.has(place)) this.reported.set(place, now.get(place)!);
      else this.reported.delete(place);
    }
    return settled.map((place) => ({ place, gone: !now.has(place) }));
  }

  private async look(): Promise<Map<string, string>> {
    const found = await Promise.all(this.paths.map((given) => findMods(given).catch(() => [])));
    const stamps = new Map<string, string>();
    // A mod whose mod.json is missing for a moment is broken, not gone.
    for (const place of new Set([...found.flat(), ...this.reported.keys()])) {
      const stamp = await stampOf(place, this.maxFiles);
      if (stamp !== "") stamps.set(place, stamp);
    }
    return stamps;
  }
}
