import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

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
  colyseus: "host/engines/colyseus/index.ts",
  phaser: "host/engines/phaser/index.ts",
  testing: "host/node/testing/index.ts",
};

const embedded = {
  name: "embedded",
  resolveId: (id) => (id.startsWith("#embedded/") ? path.resolve("build", `${id.slice(10)}.js`) : null),
  /** For pages whose Content-Security-Policy forbids starting the embedded worker from a blob. */
  generateBundle() {
    const read = (name) => readFileSync(`build/${name}.js`, "utf8").replace(/^export default |;\n$/g, "");
    const script = (name) => JSON.parse(read(name));
    const loading = `const makeEraser = ${read("eraser")};\n${script("loading-worker")}`;
    const copies = {
      "worker.js": `if (self.name === "modyard-loading") {\n${loading}} else {\n${script("worker")}}\n`,
      "jobs-worker.js": script("jobs-worker"),
    };
    for (const [fileName, source] of Object.entries(copies))
      this.emitFile({ type: "asset", fileName, source });
  },
};

/** Packages whose code reaches the build by another way than as a module. */
const COMPILED_IN = [
  "@jitl/quickjs-wasmfile-release-sync",
  "assemblyscript",
  "comlink",
  "lines-and-columns",
  "sucrase",
  "uplot",
];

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

/** For Rolldown. */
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
  platform: "neutral",
  resolve: {
    mainFields: ["browser", "module", "main"],
    conditionNames: ["browser", "import", "default"],
    aliasFields: [["browser"]],
  },
  transform: { target: "es2022" },
  plugins: [embedded, licences],
  // Otherwise chunks import each other for effects that they do not have, and bundlers warn of it.
  treeshake: { moduleSideEffects: false },
  // An inlined constant would leave an import of nothing behind, of which they warn too.
  optimization: { inlineConst: false },
  output: { dir: "dist", format: "es", chunkFileNames: "chunks/[name].js" },
};

/** For Rollup with its plugin for declarations. */
export const types = {
  input: Object.fromEntries(
    Object.entries(typedEntries).map(([name, file]) => [name, `build/types/${file.replace(/ts$/, "d.ts")}`]),
  ),
  external,
  output: { dir: "dist", format: "es", entryFileNames: "[name].d.ts", chunkFileNames: "chunks/[name].d.ts" },
};
