import { readdirSync, readFileSync } from "node:fs";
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

/** Packages whose code reaches the build by another way than as a module. */
const COMPILED_IN = ["assemblyscript", "comlink", "uplot"];

/** Ships the licence of every package that the build holds code of. */
const licences = {
  name: "licences",
  generateBundle() {
    const bundled = [...this.getModuleIds()].map(
      (id) => /.*node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/.exec(id)?.[1],
    );
    const names = new Set(
      [...bundled.filter(Boolean), ...COMPILED_IN].map((name) => name.replace("\\", "/")),
    );
    const notices = readFileSync("NOTICES.md", "utf8");
    const sections = [...names].sort().map((name) => {
      if (!notices.includes(`\`${name}\``))
        this.error(`NOTICES.md does not list ${name}, which the build embeds.`);
      const folder = path.join("node_modules", name);
      const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
      return [
        `===== ${name} =====`,
        ...files.map((file) => readFileSync(path.join(folder, file), "utf8")),
      ].join("\n\n");
    });
    this.emitFile({ type: "asset", fileName: "THIRD-PARTY-LICENSES.txt", source: sections.join("\n\n") });
  },
};

export const code = {
  input: {
    ...typedEntries,
    mod: "host/mod.ts",
    cli: "host/cli/main.ts",
    "game-loader": "host/cli/game/loader.ts",
    "platform-node": "host/node/platform.ts",
    "platform-web": "host/kernel/wasm-core/platform-web.ts",
  },
  external,
  plugins: [
    embedded,
    esbuild({ target: "es2022" }),
    nodeResolve({ browser: true, preferBuiltins: false }),
    commonjs(),
    licences,
  ],
  // Otherwise chunks import each other for effects that they do not have, and bundlers warn of it.
  treeshake: { moduleSideEffects: false },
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
