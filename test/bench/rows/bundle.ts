import { brotliCompressSync, gzipSync } from "node:zlib";
import type { Row } from "../row.js";

const GAMES = {
  "a host": 'export { createHost, defineCapability, defineFunction, defineHook } from "modyard";',
  "a host with every feature": `export { createHost, addChat, addGrid, addHud, addInput, addInventory, addManager, addRules, addServer, indexedDbStore } from "modyard";`,
  "a client": 'export * from "modyard/client";',
  "a client with the UI": 'export * from "modyard/client"; export * from "modyard/ui";',
};

export default {
  name: "bundle.size",
  work: "a browser bundle, minified, with its Wasm and its lazy chunks",
  async measure() {
    const { build } = await import("esbuild");
    const figures = [];
    for (const [label, contents] of Object.entries(GAMES)) {
      const { outputFiles } = await build({
        stdin: { contents, resolveDir: process.cwd() },
        bundle: true,
        minify: true,
        write: false,
        format: "esm",
      });
      for (const [method, compress] of [
        ["gzip", gzipSync],
        ["Brotli", brotliCompressSync],
      ] as const) {
        figures.push({
          label: `${label}, ${method}`,
          value: compress(outputFiles[0].contents).length / 1000,
          unit: "kB",
        });
      }
    }
    return figures;
  },
} satisfies Row;
