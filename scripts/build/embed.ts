import { writeFileSync } from "node:fs";
import { deflateRawSync } from "node:zlib";
import type { BuildOptions } from "esbuild";

/**
 * Makes `text` importable as `#embedded/<name>`. Wasm and worker code travel inside JavaScript modules
 * because bundlers and dev servers move a library's scripts and leave its other files behind.
 */
export function embedText(name: string, text: string): void {
  writeFileSync(`build/${name}.js`, `export default ${JSON.stringify(text)};\n`);
}

/** The counterpart of `compileEmbedded` in sandbox/embedded-wasm.ts. */
export function embedWasm(name: string, bytes: Uint8Array): void {
  writeFileSync(`build/${name}.wasm`, bytes);
  embedText(name, deflateRawSync(bytes, { level: 9 }).toString("base64"));
}

/** Bundles a TypeScript entry into one self-contained classic script. */
export async function bundleScript(entry: string, options: BuildOptions = {}): Promise<string> {
  const { build } = await import("esbuild");
  const { outputFiles } = await build({
    target: "es2022",
    ...options,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    format: "iife",
  });
  return outputFiles.map((file) => file.text).join("");
}

export async function embedScript(name: string, entry: string, options?: BuildOptions): Promise<void> {
  embedText(name, await bundleScript(entry, options));
}
