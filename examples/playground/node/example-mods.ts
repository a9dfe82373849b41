import { fileURLToPath } from "node:url";
import type { ModSource } from "modyard";
import { buildMods } from "modyard/node";

/** The mine's mods, and the one that the editor opens with. */
export async function readExampleMods(): Promise<ModSource[]> {
  const folders = ["../../mine/mods", "../mods"].map((folder) =>
    fileURLToPath(new URL(folder, import.meta.url)),
  );
  return (await Promise.all(folders.map((folder) => buildMods(folder)))).flat();
}
