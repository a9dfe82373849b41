import path from "node:path";
import type { Loader } from "esbuild";
import { mapTextOf } from "../../../sandbox/source-map-url.js";
import { type Draft, textOf } from "./draft.js";

export function loaderOf(file: string): Loader | undefined {
  if (/\.json$/i.test(file)) return "json";
  if (/\.[jt]sx$/i.test(file)) return "tsx";
  if (/\.[cm]?ts$/i.test(file)) return "ts";
  return /\.[cm]?js$|\/[^./]+$/i.test(file) ? "js" : undefined;
}

/** esbuild would read whatever file a script's last such comment names. */
export const withoutMap = (script: string): string => `${script}\n//# sourceMappingURL=none:\n`;

/** A script with the source map that it has among the mod's files, so that the bundle's map leads on through it. */
export function withOwnMap(script: string, file: string, draft: Draft): string {
  const map = mapTextOf(script, file, (name) => (draft.files.has(name) ? textOf(draft, name) : undefined));
  if (!map) return withoutMap(script);
  return `${script}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(map.text).toString("base64")}\n`;
}

/**
 * A script in place of a WebAssembly module that imports other scripts, as those of wasm-bindgen do. They end up
 * inside the bundle, where the sandbox could not find them. Undefined for any other module.
 */
export function wasmWrapper(file: string, bytes: Uint8Array): string | undefined {
  if (!WebAssembly.validate(bytes as BufferSource)) return undefined;
  const module = new WebAssembly.Module(bytes as BufferSource);
  const needed = [
    ...new Set(WebAssembly.Module.imports(module).map((entry) => JSON.stringify(entry.module))),
  ];
  if (needed.length === 0) return undefined;
  return [
    `import bytes from ${JSON.stringify(`./${path.posix.basename(file)}`)} with { type: "bytes" };`,
    ...needed.map((name, i) => `import * as from${i} from ${name};`),
    `const imports = { ${needed.map((name, i) => `[${name}]: from${i}`).join(", ")} };`,
    "const made = new WebAssembly.Instance(new WebAssembly.Module(bytes), imports).exports;",
    ...WebAssembly.Module.exports(module)
      .map(({ name }) => JSON.stringify(name))
      .map((name, i) => `const value${i} = made[${name}]; export { value${i} as ${name} };`),
  ].join("\n");
}
