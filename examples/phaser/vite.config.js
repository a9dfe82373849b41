import { fileURLToPath } from "node:url";
import { buildMods } from "modyard/node";
import { defineConfig } from "vite";

const MODS = fileURLToPath(new URL("mods", import.meta.url));

/** `virtual:mods`: the folder mods/, built so that the page needs no compiler, with each file in base64. */
const bundledMods = {
  name: "bundled-mods",
  resolveId: (id) => (id === "virtual:mods" ? "\0mods" : null),
  async load(id) {
    if (id !== "\0mods") return null;
    const encode = ([path, bytes]) => [path, Buffer.from(bytes).toString("base64")];
    const mods = (await buildMods(MODS)).map(({ name, files }) => {
      if (!files) this.error(`${name} in mods/ must be a folder that can be read.`);
      return { name, files: Object.entries(files).map(encode) };
    });
    return `export default ${JSON.stringify(mods)};`;
  },
  configureServer({ watcher, moduleGraph }) {
    // The next visit gets the new files. For a reload while you play, use `modyard dev --serve`.
    watcher.on("all", () => {
      const built = moduleGraph.getModuleById("\0mods");
      if (built) moduleGraph.invalidateModule(built);
    });
  },
};

export default defineConfig({
  base: "./",
  plugins: [bundledMods],
  build: { target: "es2022", chunkSizeWarningLimit: 4_000 },
});
