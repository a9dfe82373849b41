import { readFileSync } from "node:fs";
import path from "node:path";
import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { dts } from "rollup-plugin-dts";
import esbuild from "rollup-plugin-esbuild";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

/** Development dependencies are bundled (see NOTICES.md), so that users need no CommonJS or Wasm plugin. */
const external = (id) =>
  id.startsWith("node:") ||
  id === "#platform" ||
  packages.some((name) => id === name || id.startsWith(`${name}/`));

const typedEntries = {
  index: "host/index.ts",
  node: "host/node/index.ts",
  client: "host/client.ts",
  ui: "host/ui/index.ts",
  testing: "host/node/testing/index.ts",
};

const embedded = {
  name: "embedded",
  resolveId: (id) => (id.startsWith("#embedded/") ? path.resolve("build", `${id.slice(10)}.js`) : null),
  /** For pages whose Content-Security-Policy forbids starting the embedded worker from a blob. */
  generateBundle() {
    const source = JSON.parse(readFileSync("build/worker.js", "utf8").replace(/^export default |;\n$/g, ""));
    this.emitFile({ type: "asset", fileName: "worker.js", source });
  },
};

export const code = {
  input: {
    ...typedEntries,
    mod: "host/mod.ts",
    cli: "host/cli/main.ts",
    "game-loader": "host/cli/game/loader.ts",
    "platform-node": "host/node/platform.ts",
    "platform-web": "host/core/platform-web.ts",
  },
  external,
  plugins: [
    embedded,
    esbuild({ target: "es2022" }),
    nodeResolve({ browser: true, preferBuiltins: false }),
    commonjs(),
  ],
  output: { dir: "dist", format: "es", chunkFileNames: "chunks/[name].js", hoistTransitiveImports: false },
  onwarn(warning, warn) {
    if (!(warning.id ?? warning.ids?.[0] ?? "").includes("node_modules")) warn(warning);
  },
};

export const types = {
  input: Object.fromEntries(
    Object.entries(typedEntries).map(([name, file]) => [name, `build/types/${file.replace(/ts$/, "d.ts")}`]),
  ),
  external,
  plugins: [dts()],
  output: { dir: "dist", format: "es", entryFileNames: "[name].d.ts", chunkFileNames: "chunks/[name].d.ts" },
};

export default [code, types];
