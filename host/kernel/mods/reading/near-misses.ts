/** What people end up with when they meant a mod, and what to tell them. */
import { quote } from "../../text/index.js";

/** As an editor, a browser's download or a slip leaves it: mod.json.txt, mod (1).json, mods.json, mod.jsonc. */
export const ALMOST_MANIFEST = /^\s*mod(s|\s*\(\d+\)| - copy| copy)?\s*[.,](json.*|jsn|josn|jason|txt)$/i;
const ALMOST_MAIN = /^main(\s*\(\d+\))?\.[jt]s\.\w+$/i;
const SHOWN = 10;

const depthOf = (path: string): number => path.split("/").length;
const baseOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

function listed(paths: readonly string[]): string {
  const more = paths.length > SHOWN ? ` and ${paths.length - SHOWN} more` : "";
  return (
    paths
      .slice(0, SHOWN)
      .map((path) => quote(path))
      .join(", ") + more
  );
}

/** The files called mod.json that lie nearest the top. */
export function manifestsAmong(paths: Iterable<string>): string[] {
  const all = [...paths].filter((path) => /^mod\.json$/i.test(baseOf(path)));
  const least = all.reduce((depth, path) => Math.min(depth, depthOf(path)), Infinity);
  return all.filter((path) => depthOf(path) === least);
}

/** Why these files, which have no mod.json at the top, may have been taken for a mod: a sentence to add, or nothing. */
export function manifestHint(paths: readonly string[]): string {
  const deeper = manifestsAmong(paths);
  const misnamed = paths.filter((path) => ALMOST_MANIFEST.test(baseOf(path)));
  const zips = paths.filter((path) => /\.zip$/i.test(path));
  if (deeper.length > 1)
    return ` It holds several mods: ${listed(deeper)}. Give each its own place among the mods.`;
  if (deeper.length > 0)
    return ` There is ${listed(deeper)}: move the folder that holds it up among the mods.`;
  if (misnamed.length > 0)
    return ` Rename ${listed(misnamed)} to "mod.json". A file manager may hide the ending.`;
  return zips.length > 0 ? ` If ${listed(zips)} is the mod, move it up among the mods.` : "";
}

/** A script that would be the mod's main one but for an ending that an editor added. */
export function almostMain(paths: readonly string[]): string | undefined {
  return paths.find((path) => ALMOST_MAIN.test(path));
}
